<script lang="ts">
  import Download from '@lucide/svelte/icons/download';
  import Badge from '$lib/ui/Badge.svelte';
  import { download } from '$lib/ui/download';
  import Empty from '$lib/ui/Empty.svelte';
  import Panel from '$lib/ui/Panel.svelte';
  import Progress from '$lib/ui/Progress.svelte';
  import type { Tone } from '$lib/ui/tone';
  import { datedName } from '../backup/file';
  import { Attempt } from './attempt.svelte';
  import type { DeviceViewProps } from './connection.svelte';
  import Outcome from './Outcome.svelte';

  const { connection }: DeviceViewProps = $props();

  /** What needs a look comes first. */
  const TONES: Record<string, Tone | undefined> = {
    implausible: 'error',
    contradicted: 'error',
    silent: 'warning',
    refused: 'note',
    answered: 'ok',
    confirmed: 'ok',
    untested: undefined,
  };
  const ORDER = Object.keys(TONES);
  const attempt = new Attempt();
  const { report, file } = $derived(connection.checked ?? { report: undefined, file: undefined });
  const reads = $derived(
    report?.reads.toSorted((a, b) => ORDER.indexOf(a.outcome) - ORDER.indexOf(b.outcome)) ?? [],
  );
  const assumptions = $derived(
    report?.assumptions.toSorted((a, b) => ORDER.indexOf(a.verdict) - ORDER.indexOf(b.verdict)) ??
      [],
  );

  function tally(words: string[]): string {
    return [...new Set(words)]
      .map((word) => `${words.filter((each) => each === word).length} ${word}`)
      .join(', ');
  }

  function check(): Promise<void> {
    return attempt.run(
      async () => void (connection.checked = await connection.ask((worker) => worker.check())),
    );
  }
</script>

<Panel title="Check">
  {#snippet actions()}
    {#if file}
      <button
        onclick={() => download(datedName(connection.entry.id, 'check', Date.now(), 'log'), file)}
      >
        <Download />Save the check
      </button>
    {/if}
    <button class="primary" disabled={!connection.isOpen || attempt.isBusy} onclick={check}>
      Check this device
    </button>
  {/snippet}
  {#if connection.state?.progress !== undefined}
    <Progress
      label="Reading"
      fraction={connection.state.progress}
      oncancel={() => connection.ask((worker) => worker.cancel())}
    />
  {:else if !report}
    <Empty title="Not checked yet">
      Connect, then check. Every read is made once, and nothing is changed. You see how each was
      answered, and which of the driver's assumptions hold.
    </Empty>
  {/if}
  <Outcome
    {attempt}
    help={report && 'The saved file holds this list and the traffic, and can be replayed.'}
  />
</Panel>
{#if report}
  <div class="columns" style:--column="26rem">
    <Panel title="Assumptions: {tally(assumptions.map(({ verdict }) => verdict))}" flush>
      <table aria-label="Checked assumptions">
        <tbody>
          {#each assumptions as { verdict, text, detail, remedy } (text)}
            <tr>
              <td><Badge tone={TONES[verdict]}>{verdict}</Badge></td>
              <td class="words">
                {text}
                <p class="muted small">{detail}</p>
                {#if remedy}
                  <button onclick={() => attempt.run(() => connection.useSwitches(remedy))}>
                    Switch and reconnect
                  </button>
                {/if}
              </td>
            </tr>
          {/each}
        </tbody>
      </table>
    </Panel>
    <Panel title="Reads: {tally(reads.map(({ outcome }) => outcome))}" flush>
      <table aria-label="Checked reads">
        <tbody>
          {#each reads as { id, outcome, label, detail } (id)}
            <tr>
              <td><Badge tone={TONES[outcome]}>{outcome}</Badge></td>
              <td>{label}</td>
              <td class="words">{detail}</td>
            </tr>
          {/each}
        </tbody>
      </table>
    </Panel>
  </div>
{/if}

<style>
  .columns {
    align-items: start;
  }
  td {
    vertical-align: top;
  }
  td:first-child {
    width: 1%;
    white-space: nowrap;
  }
  .words {
    font-variant-numeric: normal;
    overflow-wrap: anywhere;
  }
</style>
