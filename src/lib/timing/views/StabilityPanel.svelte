<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { Series } from '$lib/columns/reduce';
  import type { Options } from '$lib/inspection/format';
  import { messageOf } from '$lib/text/errors';
  import { counted, grouped } from '$lib/text/numbers';
  import { answerTo } from '$lib/ui/answer.svelte';
  import DataTable from '$lib/ui/DataTable.svelte';
  import Notice from '$lib/ui/Notice.svelte';
  import Panel from '$lib/ui/Panel.svelte';
  import Plot from '$lib/ui/Plot.svelte';
  import { stabilityChoicesOf } from '../clock/choices';
  import { NOISE_NAMES } from '../clock/confidence';
  import type { Deviations, Kind, Stability } from '../clock/stability';

  interface Props {
    title: string;
    source(options: Options): Promise<Stability | undefined>;
    onchange?(options: Options): void;
    /** Further controls. */
    children?: Snippet;
  }
  const { title, source, onchange, children }: Props = $props();

  const KINDS = {
    overlappingAllan: 'Allan, overlapping',
    allan: 'Allan',
    modifiedAllan: 'Modified Allan',
    overlappingHadamard: 'Hadamard, overlapping',
    hadamard: 'Hadamard',
  } as const;
  const HEADINGS = [
    'τ (s)',
    'Allan',
    'Overlapping',
    'Terms',
    'Modified',
    'Time (ns)',
    'Hadamard',
    'Overlapping',
  ];
  const COLUMNS = [
    ...HEADINGS.map((label) => ({ label, width: 11, isNumber: true })),
    { label: '68 % interval of the plotted', width: 24, isNumber: true },
    { label: 'Noise', width: 15, grows: true },
  ];

  let options = $state.raw<Options>({});
  let kind = $state<keyof typeof KINDS>('overlappingAllan');
  let problem = $state('');
  const answer = answerTo(() => source(options));
  const stability = $derived(answer.value);
  const rows = $derived(stability?.rows ?? []);

  function choose(change: Options): void {
    try {
      stabilityChoicesOf(change);
      [options, problem] = [{ ...options, ...change }, ''];
      onchange?.(change);
    } catch (thrown) {
      problem = messageOf(thrown).replace('--taus takes', 'Type');
    }
  }

  function withInterval(label: string, of: Kind, scale = 1): Series[] {
    const own = rows.filter((row) => row[of] > 0);
    const x = Float64Array.from(own, ({ tauS }) => tauS);
    const times = (factor: (row: Deviations) => number): Float64Array =>
      Float64Array.from(own, (row) => scale * row[of] * factor(row));
    return [
      { label, x, y: times(() => 1) },
      { label: '68 % low', muted: true, x, y: times(({ intervals }) => intervals[of][0]) },
      { label: 'high', muted: true, x, y: times(({ intervals }) => intervals[of][1]) },
    ];
  }

  const shown = (value: number): string => (Number.isNaN(value) ? '–' : value.toExponential(3));
  const cellsOf = (row: Deviations): string[] => [
    String(Number(row.tauS.toPrecision(9))),
    ...[row.allan, row.overlappingAllan].map(shown),
    grouped(row.terms),
    ...[row.modifiedAllan, row.timeS * 1e9, row.hadamard, row.overlappingHadamard].map(shown),
    row.intervals[kind].map((times) => shown(times * row[kind])).join(' to '),
    NOISE_NAMES[row.noise],
  ];
</script>

<Panel {title}>
  <div class="row wide">
    {@render children?.()}
    <label>
      Averaging times
      <input
        placeholder="octaves, or 1, 10, 1d"
        onchange={({ currentTarget }) => choose({ taus: currentTarget.value.trim() || undefined })}
      />
    </label>
    <label>
      <input
        type="checkbox"
        onchange={({ currentTarget }) =>
          choose({ 'remove-drift': currentTarget.checked ? 'true' : undefined })}
      />
      Remove drift
    </label>
    <select aria-label="Deviation to plot" bind:value={kind}>
      {#each Object.entries(KINDS) as [id, label] (id)}<option value={id}>{label}</option>{/each}
    </select>
  </div>
  {#each [problem || [], stability?.refusals ?? []].flat() as text (text)}<Notice tone="warning">
      {text}
    </Notice>{/each}
  {#if stability && rows.length > 0}
    <div class="columns">
      <Plot
        xLabel="Averaging time (s)"
        yLabel="Frequency stability"
        logX
        logY
        source={() => withInterval(KINDS[kind], kind)}
      />
      <Plot
        xLabel="Averaging time (s)"
        yLabel="Time deviation (ns)"
        logX
        logY
        source={() => withInterval('Time deviation', 'timeS', 1e9)}
      />
    </div>
    <p class="muted">
      The points are {stability.stepS} s apart.
      {#if stability.gaps > 0}
        The series lacks {counted(stability.gaps, 'point')}. Nothing is filled in: terms that would
        need one are left out.
      {:else}There are no gaps.{/if}
      {#if stability.offGrid > 0}
        Left out for not fitting that spacing: {counted(stability.offGrid, 'point')}.
      {/if}
      {#if stability.driftPerDay !== undefined}A drift of {shown(stability.driftPerDay)} a day is removed.{/if}
    </p>
    <DataTable
      label="Deviations"
      columns={COLUMNS}
      count={rows.length}
      rows={(first, count) => rows.slice(first, first + count).map(cellsOf)}
    />
  {:else}
    <p class="muted">Stability needs at least three evenly spaced points.</p>
  {/if}
</Panel>
