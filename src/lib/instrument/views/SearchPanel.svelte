<!-- The search that follows a failed connection: what it is trying, and what it has found. -->
<script lang="ts">
  import { showLine } from '$lib/links/line-settings';
  import { counted } from '$lib/text/numbers';
  import Details from '$lib/ui/Details.svelte';
  import Notice from '$lib/ui/Notice.svelte';
  import Panel from '$lib/ui/Panel.svelte';
  import Progress from '$lib/ui/Progress.svelte';
  import type { SearchView } from './searching.svelte';
  import type { Connection } from './connection.svelte';
  import OpenUnidentified from './OpenUnidentified.svelte';

  interface Props {
    connection: Connection;
    search: SearchView;
    /** Shows the traffic. */
    onopen: () => void;
  }
  const { connection, search, onopen }: Props = $props();
  const { doing, fraction, steps, finding, proposal, ending } = $derived(search);

  const SHORT = {
    identified: 'it answers',
    stranger: 'another protocol',
    frames: 'sound frames',
    checksum: 'another checksum',
    text: 'other text',
    garbage: 'garbage',
    echo: 'only an echo',
    silence: 'silence',
  };
</script>

<Panel title={doing ? 'Searching for the device' : 'What the search found'}>
  {#if doing}
    <Progress label="Only reads are sent" {fraction} oncancel={() => connection.cancelSearch()} />
    <p class="muted small" role="status">{doing}</p>
  {/if}
  {#if proposal}
    <Notice tone={proposal.relaxed ? 'warning' : 'ok'}>
      {#if proposal.changes.length > 0}
        It answers with <strong>{proposal.changes.join('; ')}</strong>.
      {:else}It answers now, with nothing changed.{/if}
      {#if proposal.relaxed}
        {proposal.relaxed} Values will be marked as unchecked, and the device is never shown as safe.
      {/if}
      {#snippet actions()}
        <button class="primary" onclick={() => connection.acceptProposal()}>
          Use this and connect
        </button>
      {/snippet}
    </Notice>
  {:else if finding && finding.heard.text !== connection.problem}
    <Notice tone={doing ? 'note' : 'warning'}>
      {#if finding.heard.kind !== 'silence'}At {showLine(finding.line)}:{/if}
      {finding.heard.text}
    </Notice>
  {/if}
  {#if ending}<p>{ending}</p>{:else if !doing && !proposal}
    <p>
      {finding?.heard.kind === 'stranger'
        ? 'No setting would help.'
        : 'No setting that was tried makes it answer.'}
      All that came is under Traffic, and can be saved.
    </p>
  {/if}
  {#if steps.length > 0}
    <details>
      <summary>{counted(steps.length, 'try', 'tries')}</summary>
      <Details lines={steps.map(({ tried, heard }) => `${tried}: ${SHORT[heard.kind]}`)} />
    </details>
  {/if}
  {#if !proposal}<OpenUnidentified {connection} {onopen} />{/if}
</Panel>
