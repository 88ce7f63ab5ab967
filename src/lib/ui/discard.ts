import { discard, erase, restore, type Selection } from '$lib/storage/trash';
import { StorageFull } from '$lib/storage/trouble';
import { confirm } from './confirm.svelte';
import { tell, tellFailure } from './messages.svelte';

/** Deletes into the trash, and offers to undo it. With no room for that, it asks to delete for good. */
export async function discardWithUndo(
  label: string,
  selections: readonly Selection[],
): Promise<void> {
  try {
    const id = await discard(label, selections);
    tell('ok', `${label} is in the trash.`, {
      label: 'Undo',
      run: () => restore(id).catch(tellFailure),
    });
  } catch (thrown) {
    if (!(thrown instanceof StorageFull)) throw thrown;
    const isMeant = await confirm({
      title: 'Delete it for good?',
      text: `Storage is full, so the trash has no room. ${label} will be lost, and cannot be put back.`,
      action: 'Delete for good',
    });
    if (!isMeant) throw thrown;
    await erase(selections);
    tell('ok', `${label} is deleted for good.`);
  }
}
