<script lang="ts">
  import { offline } from '$lib/app/offline.svelte';
  import { CHECKS, outcomeOf } from '$lib/app/self-check';
  import RelaySettings from '$lib/links/views/RelaySettings.svelte';
  import Badge from '$lib/ui/Badge.svelte';
  import { tellFailure } from '$lib/ui/messages.svelte';
  import Page from '$lib/ui/Page.svelte';
  import Panel from '$lib/ui/Panel.svelte';

  let outcomes = $state.raw(CHECKS.map(outcomeOf));
  const checkAgain = (): void => void (outcomes = CHECKS.map(outcomeOf));
</script>

<Page title="Self-check" lead="What this browser can do. Whatever it lacks, the rest still works.">
  {#snippet actions()}
    {#if offline.waiting}<button
        class="primary"
        onclick={() => offline.update().catch(tellFailure)}
      >
        Update now
      </button>{/if}
    <button onclick={checkAgain}>Check again</button>
  {/snippet}
  <Panel flush>
    <table>
      <tbody>
        {#each CHECKS as { name, purpose }, i (name)}
          <tr>
            <th scope="row">{name}<br /><span class="muted small">{purpose}</span></th>
            <td>
              {#await outcomes[i]}<span class="muted">Checking…</span>{:then { works, text }}
                <Badge tone={works ? 'ok' : 'warning'}>{works ? 'Works' : 'Lacking'}</Badge>
                {text}
              {/await}
            </td>
          </tr>
        {/each}
      </tbody>
    </table>
  </Panel>
  <RelaySettings />
</Page>

<style>
  th,
  td {
    padding: var(--space-2) var(--space-3);
  }
  th {
    width: min(22rem, 40%);
  }
  th span {
    font-weight: 400;
  }
  td {
    overflow-wrap: anywhere;
  }
</style>
