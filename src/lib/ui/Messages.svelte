<script lang="ts">
  import X from '@lucide/svelte/icons/x';
  import Details from './Details.svelte';
  import { currentMessages, dismiss, tellFailure } from './messages.svelte';
  import Notice from './Notice.svelte';
</script>

<div class="stack messages">
  {#each currentMessages() as message (message)}
    <Notice tone={message.tone}>
      {message.text}
      {#if message.details}<Details lines={message.details} />{/if}
      {#snippet actions()}
        {#if message.action}
          <button
            onclick={() => {
              dismiss(message);
              Promise.resolve(message.action?.run()).catch(tellFailure);
            }}
          >
            {message.action.label}
          </button>
        {/if}
        <button class="quiet" aria-label="Dismiss" onclick={() => dismiss(message)}><X /></button>
      {/snippet}
    </Notice>
  {/each}
</div>

<style>
  .messages {
    position: fixed;
    right: var(--space-4);
    bottom: var(--space-4);
    z-index: 20;
    width: min(28rem, 100% - 2rem);
  }
  .messages > :global(*) {
    box-shadow: var(--shadow);
  }
</style>
