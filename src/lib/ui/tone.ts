import CircleCheck from '@lucide/svelte/icons/circle-check';
import Info from '@lucide/svelte/icons/info';
import OctagonX from '@lucide/svelte/icons/octagon-x';
import TriangleAlert from '@lucide/svelte/icons/triangle-alert';

export type Tone = 'error' | 'warning' | 'note' | 'ok';

/** Each tone has its own shape, so that status never rests on colour alone. */
export const TONE_ICONS = { error: OctagonX, warning: TriangleAlert, note: Info, ok: CircleCheck };
