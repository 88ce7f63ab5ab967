<script lang="ts">
  import Printer from '@lucide/svelte/icons/printer';
  import Facts from '$lib/ui/Facts.svelte';
  import Panel from '$lib/ui/Panel.svelte';
  import Printable from '$lib/ui/Printable.svelte';
  import type { Details } from '../../positioning/axis-test';
  import type { Fact } from '../../positioning/describe';
  import { decimalsFor, overallVerdict, showUm } from '../../positioning/limits';
  import { DIRECTION_NAMES, type Point, type Results } from '../../positioning/results';
  import DeviationPlot from './DeviationPlot.svelte';
  import FiguresTable from './FiguresTable.svelte';

  interface Props {
    points: readonly Point[];
    results: Results;
    other?: { label: string; results: Results };
    facts: readonly Fact[];
    doubts: readonly string[];
    details: Details;
    ondetails(change: Details): void;
  }
  const { points, results, other, facts, doubts, details, ondetails }: Props = $props();

  const MOST_ROWS = 300;
  const VERDICTS = {
    pass: 'Within the limits below',
    fail: 'Outside the limits below',
    unknown: 'Not known: points are missing',
  };
  const BLANKS = [
    ['machine', 'Machine'],
    ['operator', 'Measured by'],
  ] as const;

  const { targets, directions, runs } = $derived(results);
  const verdict = $derived(overallVerdict(results, details.limits ?? {}));
  const show = (valueUm: number | undefined): string => showUm(valueUm, decimalsFor(results));
</script>

<div class="with-side">
  <Panel>
    <Printable label="Positioning report">
      <h2>Positioning test of a linear axis</h2>
      <Facts
        facts={[
          ...BLANKS.map(([key, label]) => [label, details[key] || '–'] as const),
          ...facts,
          [
            'Targets',
            `${targets.length}, ${targets[0].targetMm} to ${targets.at(-1)?.targetMm} mm`,
          ],
          ['Runs', `${runs}, ${directions.map((way) => DIRECTION_NAMES[way]).join(' and ')}`],
          ...(other ? [['Other test', other.label] as const] : []),
          ['Result', verdict ? VERDICTS[verdict] : 'No limits were set'],
        ]}
      />
      {#if details.notes}<p class="notes">{details.notes}</p>{/if}
      {#if doubts.length > 0}
        <h3>Reservations</h3>
        <ul>
          {#each doubts as doubt, i (i)}<li>{doubt}</li>{/each}
        </ul>
      {/if}
      <DeviationPlot {points} {other} heightPx={260} />
      <FiguresTable {results} other={other?.results} limits={details.limits ?? {}} />
      <table aria-label="Each target" class="small">
        <thead>
          <tr>
            <th>Target (mm)</th>
            {#each ['Mean ▶', 's ▶', 'Mean ◀', 's ◀', 'B', 'R (µm)'] as name (name)}
              <th class="number">{name}</th>
            {/each}
          </tr>
        </thead>
        <tbody>
          {#each targets.slice(0, MOST_ROWS) as target (target.targetMm)}
            {@const sides = [target['+'], target['-']].flatMap((of) => [
              of?.meanUm,
              of?.standardUm,
            ])}
            <tr>
              <td>{target.targetMm}</td>
              {#each [...sides, target.reversalUm, target.repeatabilityUm] as value, i (i)}
                <td class="number">{show(value)}</td>
              {/each}
            </tr>
          {/each}
        </tbody>
      </table>
      {#if targets.length > MOST_ROWS}<p>The first {MOST_ROWS} targets are listed.</p>{/if}
      <h3>Method</h3>
      <p class="small">
        A deviation is measured minus commanded, and s is the sample standard deviation. The figures
        follow the formulas of ISO 230-2 and agree with a published example, but for R and E over
        both directions, which are recalled and unchecked. No uncertainty of measurement is
        estimated. This report is no certificate, and claims no conformity with the standard.
      </p>
    </Printable>
  </Panel>
  <Panel title="Fill in and print">
    {#each BLANKS as [key, label] (key)}
      <label class="field">
        {label}
        <input
          value={details[key] ?? ''}
          oninput={({ currentTarget }) => ondetails({ [key]: currentTarget.value })}
        />
      </label>
    {/each}
    <label class="field">
      Notes
      <textarea
        rows="5"
        value={details.notes ?? ''}
        oninput={({ currentTarget }) => ondetails({ notes: currentTarget.value })}></textarea>
    </label>
    <button class="primary" onclick={() => print()}><Printer />Print or save as PDF</button>
  </Panel>
</div>

<style>
  .notes {
    white-space: pre-wrap;
  }
</style>
