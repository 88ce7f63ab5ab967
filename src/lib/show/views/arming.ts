import { confirm } from '$lib/ui/confirm.svelte';
import type { OutputState } from '../output/output';
import type { ShowClient } from './show-client.svelte';

/** What must be known beforehand about a projector that repeats frames by itself. */
export function frameModeWarning(outputs: readonly OutputState[]): string {
  const inFrames = outputs.filter(({ settings }) => settings.mode === 'frame');
  if (inFrames.length === 0) return '';
  const longestMs = Math.max(...inFrames.map(({ lingerMs }) => lingerMs));
  return `In frame mode the projector finishes its frame, so after Stop the light can last for ${longestMs} ms. If the relay is lost, it repeats the last frame for 1 s.`;
}

export async function askToArm(show: ShowClient, outputs: readonly OutputState[]): Promise<void> {
  const isAgreed = await confirm({
    title: `Arm ${outputs.map(({ projector }) => projector?.name).join(' and ')}?`,
    text: `Play will emit laser light. Check that no beam can reach anyone. Escape stops at any time. ${frameModeWarning(outputs)}`,
    action: 'Arm',
  });
  if (isAgreed) await show.act((worker) => worker.arm(outputs.map(({ id }) => id)));
}
