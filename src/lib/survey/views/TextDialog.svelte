<!-- Asks for one line of text. It stays open, with the reason, if the answer is refused. -->
<script lang="ts">
  import { messageOf } from '$lib/text/errors';
  import Dialog from '$lib/ui/Dialog.svelte';
  import Notice from '$lib/ui/Notice.svelte';

  interface Props {
    title: string;
    label: string;
    value?: string;
    hint?: string;
    onanswer: (text: string) => Promise<unknown>;
    onclose: () => void;
  }
  const { title, label, value = '', hint, onanswer, onclose }: Props = $props();
  const uid = $props.id();
  let input: HTMLInputElement;
  let problem = $state<string>();

  const close = (): void => input?.closest('dialog')?.close();

  function onsubmit(event: SubmitEvent): void {
    event.preventDefault();
    onanswer(input.value).then(close, (thrown: unknown) => (problem = messageOf(thrown)));
  }
</script>

<Dialog {title} {onclose}>
  <form id={uid} class="stack" {onsubmit}>
    <label class="field">
      {label}
      <input
        bind:this={input}
        {value}
        autocomplete="off"
        onfocus={({ currentTarget }) => currentTarget.select()}
      />
    </label>
    {#if hint}<p class="muted small">{hint}</p>{/if}
    {#if problem}<Notice tone="error">{problem}</Notice>{/if}
  </form>
  {#snippet actions()}
    <button onclick={close}>Cancel</button>
    <button class="primary" form={uid}>Save</button>
  {/snippet}
</Dialog>
