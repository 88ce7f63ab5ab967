import { converter, interpolateWithPremultipliedAlpha, parse, type Color, type Mode } from 'culori';
import { clamp } from '$lib/maths/clamp';

/** Each from 0 to 1, in sRGB. */
export type Rgba = readonly [red: number, green: number, blue: number, alpha: number];

const toRgb = converter('rgb');
const MIXING_SPACES = new Map<string, Mode>([
  ...(['hsl', 'hwb', 'lab', 'lch', 'oklab', 'oklch'] as const).map((id) => [id, id] as const),
  ['srgb', 'rgb'],
  ['srgb-linear', 'lrgb'],
  ['xyz', 'xyz65'],
]);
const LONGEST = 200;

/** Cuts at the commas that are in no bracket. */
function argumentsOf(text: string): string[] {
  const parts = [''];
  let depth = 0;
  for (const sign of text) {
    depth += Number(sign === '(') - Number(sign === ')');
    if (sign === ',' && depth === 0) parts.push('');
    else parts[parts.length - 1] += sign;
  }
  return parts.map((part) => part.trim());
}

/** CSS Color 5, section 2. */
function mixed([space, ...given]: string[], current: string): Color | undefined {
  const mode = MIXING_SPACES.get(space.replace(/^in\s+/, ''));
  const [a, b] = given.map((part) => {
    const percent = /^[\d.]+(?=%\s)|(?<=\s)[\d.]+(?=%$)/.exec(part)?.[0];
    const colour = parsedColour(part.replace(/^[\d.]+%\s|\s[\d.]+%$/, '').trim(), current);
    return { colour, percent };
  });
  if (!mode || !a?.colour || !b?.colour) return undefined;
  const first = Number(a.percent ?? 100 - Number(b.percent ?? 50));
  const second = Number(b.percent ?? 100 - first);
  const mix = interpolateWithPremultipliedAlpha([a.colour, b.colour], mode as 'rgb');
  const colour = mix(second / (first + second));
  return { ...colour, alpha: (colour.alpha ?? 1) * Math.min((first + second) / 100, 1) };
}

function parsedColour(text: string, current: string): Color | undefined {
  if (text === 'currentcolor') return parsedColour(current, 'black');
  const [, name, inside] = /^(color-mix|light-dark)\((.*)\)$/s.exec(text) ?? [];
  if (name === 'color-mix') return mixed(argumentsOf(inside), current);
  if (name === 'light-dark') return parsedColour(argumentsOf(inside)[0], current);
  // The library takes bare digits for a colour, and CSS does not.
  return /^[\da-f]+$/.test(text) ? undefined : parse(text);
}

/** Any colour of CSS. `current` is what `currentColor` stands for. */
export function colourOf(text: string, current = 'black'): Rgba | undefined {
  if (text.length > LONGEST) return undefined;
  const plain = text.toLowerCase().replace(/\sicc-color\(.*/s, '');
  try {
    const colour = toRgb(parsedColour(plain.trim(), current));
    const part = (level = 1): number => clamp(level || 0, 0, 1);
    return (
      colour && [part(colour.r ?? 0), part(colour.g ?? 0), part(colour.b ?? 0), part(colour.alpha)]
    );
  } catch {
    // The library throws on some malformed functions.
    return undefined;
  }
}

/** An opacity or an offset: a number or a percentage, from 0 to 1. */
export function shareOf(text: string | undefined, otherwise = 1): number {
  const share = parseFloat(text ?? '') / (text?.trim().endsWith('%') ? 100 : 1);
  return Number.isNaN(share) ? otherwise : clamp(share, 0, 1);
}
