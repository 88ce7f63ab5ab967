<!-- Whether a file's stations are those of the survey that have their names, or others. -->
<script lang="ts">
  import { messageOf } from '$lib/text/errors';
  import Dialog from '$lib/ui/Dialog.svelte';
  import { tellFailure } from '$lib/ui/messages.svelte';
  import Notice from '$lib/ui/Notice.svelte';
  import type { JoinQuestion } from '../worker/additions';
  import type { SurveyClient } from './survey-client.svelte';

  const { client, question }: { client: SurveyClient; question: JoinQuestion } = $props();
  let [own, here, problem] = $state(['', '', '']);

  function answer(isApart: boolean): void {
    const link: [string, string] | undefined =
      own.trim() || here.trim() ? [own.trim(), here.trim()] : undefined;
    client.answer({ isApart, link }).catch((thrown: unknown) => (problem = messageOf(thrown)));
  }
  const skip = (): void => void client.answer('skip').catch(tellFailure);
</script>

<Dialog title="Add {question.name}" onclose={skip}>
  <p><strong>Join it.</strong> {question.ifJoined}</p>
  <p><strong>Keep it apart.</strong> {question.ifApart}</p>
  <div class="columns" style:--column="12rem">
    <label class="field">Its station (optional)<input bind:value={own} autocomplete="off" /></label>
    <label class="field">
      is this one of the survey<input bind:value={here} autocomplete="off" />
    </label>
  </div>
  {#if problem}<Notice tone="error">{problem}</Notice>{/if}
  {#snippet actions()}
    <button onclick={skip}>Cancel</button>
    <button onclick={() => answer(true)}>Keep it apart</button>
    <button class="primary" onclick={() => answer(false)}>Join it</button>
  {/snippet}
</Dialog>
