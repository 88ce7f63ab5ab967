<!-- A panel for what is too large to poll. It is read when it comes on screen, and on request. -->
<script lang="ts" generics="T">
  import RefreshCw from '@lucide/svelte/icons/refresh-cw';
  import { untrack, type Snippet } from 'svelte';
  import { messageOf } from '$lib/text/errors';
  import Empty from '$lib/ui/Empty.svelte';
  import Notice from '$lib/ui/Notice.svelte';
  import Panel from '$lib/ui/Panel.svelte';
  import { localTime } from '../clock';
  import type { Connection } from './connection.svelte';

  interface Props {
    connection: Connection;
    title: string;
    fetch: () => Promise<T>;
    tools?: Snippet<[T]>;
    children: Snippet<[T]>;
  }
  const { connection, title, fetch, tools, children }: Props = $props();

  let got = $state.raw<{ value: T; timeMs: number }>();
  let problem = $state('');
  let running = $state(0);
  const isOpen = $derived(connection.isOpen);

  export async function refresh(): Promise<void> {
    running++;
    try {
      got = { value: await fetch(), timeMs: Date.now() };
      problem = '';
    } catch (thrown) {
      problem = messageOf(thrown);
    } finally {
      running--;
    }
  }

  $effect(() => {
    if (isOpen) void untrack(refresh);
  });
</script>

<Panel {title} flush>
  {#snippet actions()}
    {#if got}
      <span class="muted small figures">Read at {localTime(got.timeMs).slice(11)}</span>
      {@render tools?.(got.value)}
    {/if}
    <button disabled={!isOpen || running > 0} onclick={refresh}><RefreshCw />Read again</button>
  {/snippet}
  {#if problem}<Notice tone="error">{problem}</Notice>{/if}
  {#if got}
    {@render children(got.value)}
  {:else if running > 0}
    <Empty title="Reading…">This can take some seconds on a slow line.</Empty>
  {:else if !problem}
    <Empty title="Not read yet">Connect, or try the simulator.</Empty>
  {/if}
</Panel>
