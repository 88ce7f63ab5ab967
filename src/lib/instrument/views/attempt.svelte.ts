import { messageOf } from '$lib/text/errors';
import { confirm, type Question } from '$lib/ui/confirm.svelte';

/** Something that the user asks of a device, and what came of it. `Outcome` shows it. */
export class Attempt {
  isBusy = $state(false);
  problem = $state('');
  done = $state('');
  /** It was done, but that could not be verified. */
  doubt = $state('');

  clear(): void {
    this.problem = this.done = this.doubt = '';
  }

  /** If `work` resolves with text, that is shown as the result. */
  async run(work: () => Promise<unknown>, question?: Question): Promise<void> {
    if (this.isBusy) return;
    this.clear();
    if (question && !(await confirm(question))) return;
    this.isBusy = true;
    try {
      const result = await work();
      if (typeof result === 'string') this.done = result;
    } catch (thrown) {
      this.problem = messageOf(thrown);
    } finally {
      this.isBusy = false;
    }
  }
}
