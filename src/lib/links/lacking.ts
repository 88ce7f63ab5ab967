/** What to do about a feature that is missing. Over plain http, every browser withholds them. */
export function remedyFor(feature: string, otherwise: string): string {
  return globalThis.isSecureContext === false
    ? `Browsers offer ${feature} only over https or at localhost. Open Fieldbeam there, or download its single file from the menu.`
    : otherwise;
}
