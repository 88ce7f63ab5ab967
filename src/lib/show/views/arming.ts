import { confirm } from '$lib/ui/confirm.svelte';
import type { OutputState } from '../output/output';
import type { ShowConsole } from './console.svelte';

export async function askToArm(show: ShowConsole, outputs: readonly OutputState[]): Promise<void> {
  const isAgreed = await confirm({
    title: `Arm ${outputs.map(({ projector }) => projector?.name).join(' and ')}?`,
    text: 'Play will emit laser light. Check that no beam can reach anyone. Escape stops at any time.',
    action: 'Arm',
  });
  if (isAgreed) await show.act((stage) => stage.arm(outputs.map(({ id }) => id)));
}
