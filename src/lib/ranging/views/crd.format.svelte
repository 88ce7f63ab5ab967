<script lang="ts">
  import Wrench from '@lucide/svelte/icons/wrench';
  import { countFindings } from '$lib/inspection/finding';
  import type { FormatViewProps } from '$lib/inspection/view';
  import { counted } from '$lib/text/numbers';
  import { answerTo } from '$lib/ui/answer.svelte';
  import FindingList from '$lib/ui/FindingList.svelte';
  import Notice from '$lib/ui/Notice.svelte';
  import Panel from '$lib/ui/Panel.svelte';
  import Tabs from '$lib/ui/Tabs.svelte';
  import { REPAIRABLE } from '../crd/repair';
  import type { CrdQueries } from '../inspect/crd-queries';
  import { scopeOf } from '../pass/passes';
  import AgainstPrediction from './AgainstPrediction.svelte';
  import NormalPoints from './NormalPoints.svelte';
  import PassHeaders from './PassHeaders.svelte';
  import PassList from './PassList.svelte';
  import PassPlots from './PassPlots.svelte';
  import RecordTable from './RecordTable.svelte';
  import Repair from './Repair.svelte';

  const {
    ask,
    file,
    report,
    reveal,
    showFindings,
    open,
    save,
    reread,
    options,
    choose,
  }: FormatViewProps<CrdQueries> = $props();

  // With a prediction, the first pass that it serves.
  const isServed = (index: number): boolean =>
    !report.findings.some(
      ({ rule, scope }) => rule === 'crd/no-prediction' && scope === scopeOf(index),
    );
  // svelte-ignore state_referenced_locally
  let pass = $state([...Array(report.summary.sessions).keys()].find(isServed) ?? 0);
  // svelte-ignore state_referenced_locally
  let tab = $state('sessionsWithResiduals' in report.summary ? 'prediction' : 'plots');
  let isRepairing = $state(false);

  const overview = answerTo(() => ask.overview());
  const errors = $derived(countFindings(report.findings, 'error'));
  const repairable = $derived(
    countFindings(report.findings.filter(({ rule }) => REPAIRABLE.includes(rule))),
  );
  const ownFindings = $derived(report.findings.filter(({ scope }) => scope === scopeOf(pass)));
  const unlisted = answerTo(() => ask.unlistedIn(pass));
  const tabs = $derived([
    { id: 'plots', label: 'Plots' },
    { id: 'prediction', label: 'Prediction' },
    { id: 'checks', label: 'Checks', count: countFindings(ownFindings) + (unlisted.value ?? 0) },
    { id: 'records', label: 'Records' },
    { id: 'headers', label: 'Headers' },
    ...(overview.value?.hasFullRate ? [{ id: 'points', label: 'Normal points' }] : []),
  ]);
</script>

<Notice tone={errors > 0 ? 'error' : 'ok'}>
  {errors > 0
    ? `The file fails the ILRS quality checks, with ${counted(errors, 'error')}.`
    : 'The file passes the ILRS quality checks.'}
  {#if repairable > 0}{counted(repairable, 'finding is', 'findings are')} only a matter of form.{/if}
  {#snippet actions()}
    {#if errors > 0}<button onclick={showFindings}>Show why</button>{/if}
    {#if repairable > 0}
      <button aria-expanded={isRepairing} onclick={() => (isRepairing = !isRepairing)}>
        <Wrench />Repair
      </button>
    {/if}
  {/snippet}
</Notice>
{#if isRepairing}<Repair {ask} {file} {open} {save} />{/if}

{#if report.summary.sessions === 0}
  <RecordTable {ask} {reveal} />
{:else}
  <PassList {ask} {file} {save} bind:pass />
  <Tabs label="Pass {pass + 1}" {tabs} bind:selected={tab}>
    {#if tab === 'plots'}
      {#key pass}<PassPlots {ask} {pass} {options} {choose} />{/key}
    {:else if tab === 'prediction'}
      <AgainstPrediction {ask} {reread} bind:pass />
    {:else if tab === 'checks'}
      {#if unlisted.value}
        <Notice tone="warning">
          This pass has {counted(unlisted.value, 'finding')} beyond the most that one file may list. To
          see them, save the pass as a file of its own and open that.
        </Notice>
      {/if}
      {#if ownFindings.length > 0}
        <Panel title="Findings in pass {pass + 1}" flush>
          <FindingList findings={ownFindings} onreveal={reveal} />
        </Panel>
      {/if}
      <!-- Loaded on demand, because reading the built-in lists would hold up the first picture. -->
      {#await import('./ListSettings.svelte') then { default: ListSettings }}<ListSettings
          {reread}
        />{/await}
    {:else if tab === 'records'}
      <RecordTable {ask} {pass} {reveal} />
    {:else if tab === 'headers'}
      <PassHeaders {ask} {pass} {reveal} />
    {:else}
      <NormalPoints {ask} {file} {open} {save} {pass} {options} {choose} />
    {/if}
  </Tabs>
{/if}
