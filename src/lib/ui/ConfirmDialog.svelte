<script lang="ts">
  import { openQuestion } from './confirm.svelte';
  import Dialog from './Dialog.svelte';

  const question = $derived(openQuestion());
</script>

{#if question}
  <Dialog title={question.title} onclose={() => question?.answer(false)}>
    <p>{question.text}</p>
    {#snippet actions()}
      <button onclick={() => question.answer(false)}>Cancel</button>
      <button class="primary" onclick={() => question.answer(true)}>{question.action}</button>
    {/snippet}
  </Dialog>
{/if}
