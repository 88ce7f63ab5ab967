import { discard, restore, type Selection } from '$lib/storage/trash';
import { tell, tellFailure } from './messages.svelte';

/** Deletes into the trash, and offers to undo it. */
export async function discardWithUndo(
  label: string,
  selections: readonly Selection[],
): Promise<void> {
  const id = await discard(label, selections);
  tell('ok', `${label} is in the trash.`, {
    label: 'Undo',
    run: () => restore(id).catch(tellFailure),
  });
}
