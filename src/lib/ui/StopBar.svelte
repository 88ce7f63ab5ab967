<!-- Stop, while anything is armed or active in any tab, and below it what Stop has achieved. -->
<script lang="ts">
  import TriangleAlert from '@lucide/svelte/icons/triangle-alert';
  import X from '@lucide/svelte/icons/x';
  import { dismissVerdict, hazards, stopEverything, type ListedHazard } from './hazards.svelte';
  import { TONE_ICONS } from './tone';

  const STATES = { armed: 'Armed', active: 'Active', unknown: 'May be active' } as const;
  const OUTCOMES = { stopped: 'Stopped', stillOn: 'Still on', notConfirmed: 'Not confirmed' };

  const all = $derived(hazards());
  const nameOf = ({ name, isElsewhere }: ListedHazard): string =>
    isElsewhere ? `${name} (in another tab)` : name;
  const lists = $derived(
    Object.entries(STATES)
      .map(([state, label]) => ({ label, list: all.filter((each) => each.state === state) }))
      .filter(({ list }) => list.length > 0),
  );
</script>

{#if lists.length > 0}
  <div class="bar" role="alert">
    <TriangleAlert size={18} />
    <span class="grow row wide">
      {#each lists as { label, list } (label)}
        <span><strong>{label}:</strong> {list.map(nameOf).join(', ')}</span>
      {/each}
    </span>
    <span class="key small"><kbd>Esc</kbd> stops</span>
    <button class="danger" aria-keyshortcuts="Escape" onclick={stopEverything}>Stop</button>
  </div>
{/if}
{#each all.filter(({ stop }) => stop.presses > 0) as hazard (hazard.key)}
  {@const { verdict } = hazard.stop}
  {@const tone = !verdict ? 'warning' : verdict.outcome === 'stopped' ? 'ok' : 'error'}
  {@const Icon = TONE_ICONS[tone]}
  <div
    class="bar verdict"
    role={tone === 'error' ? 'alert' : 'status'}
    style:--tone="var(--{tone})"
    style:background="var(--{tone}-soft)"
  >
    <Icon size={18} />
    <p class="grow">
      <strong>{verdict ? OUTCOMES[verdict.outcome] : 'Stopping…'}</strong>
      <span>
        {nameOf(hazard)}. {verdict?.reason}
        {#if tone === 'error'}<b>Use the emergency stop or the key switch.</b>{/if}
      </span>
    </p>
    {#if verdict}
      <button class="quiet" aria-label="Dismiss" onclick={() => dismissVerdict(hazard)}>
        <X />
      </button>
    {/if}
  </div>
{/each}

<style>
  .bar {
    --tone: var(--warning);

    display: flex;
    align-items: center;
    gap: var(--space-3);
    padding: var(--space-2) var(--space-4);
    border-bottom: 1px solid var(--tone);
    background: var(--warning-soft);
    color: var(--tone);
  }
  .verdict {
    padding-block: var(--space-1);
  }
  .verdict strong {
    margin-right: var(--space-2);
    font-size: var(--text-large);
  }
  .verdict span {
    color: var(--text);
  }
  .danger {
    min-width: 7rem;
    min-height: calc(var(--control) + 0.375rem);
    font-size: var(--text-large);
    font-weight: 700;
  }
  @media (max-width: 40rem) {
    .key {
      display: none;
    }
  }
</style>
