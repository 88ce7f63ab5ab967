import type { Collection, Keyed } from '$lib/storage/collection';
import { answerTo } from '$lib/ui/answer.svelte';

/** The records whose ids begin with `prefix`, newest first, kept up to date. Call it during set-up. */
export function storedUnder<T extends Keyed>(
  store: Collection<T>,
  prefix: () => string,
): { readonly all: T[] } {
  let changes = $state(0);
  $effect(() => store.watch(() => changes++));
  const answer = answerTo(() => (changes >= 0 ? store.all(prefix()) : []));
  return {
    get all() {
      return answer.value?.toReversed() ?? [];
    },
  };
}
