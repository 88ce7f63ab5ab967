<!-- The standard's plot: each direction's mean and its band of two standard deviations. It is SVG so that it prints. -->
<script lang="ts">
  import { decimalsOf, fixed } from '$lib/text/numbers';
  import {
    DIRECTION_NAMES,
    midpointOf,
    resultsOf,
    type Direction,
    type Point,
    type Results,
  } from '../../positioning/results';

  interface Props {
    points: readonly Point[];
    /** Drawn in grey. */
    other?: { label: string; results: Results };
    /** The axis spans these too, so that it stands still while the points come in. */
    travelMm?: readonly number[];
    heightPx?: number;
    fontPx?: number;
  }
  const { points, other, travelMm = [], heightPx = 320, fontPx = 12 }: Props = $props();

  const MOST_DOTS = 2000;
  const COLOURS = { '+': 'var(--series-1)', '-': 'var(--series-2)' };

  let widthPx = $state(600);
  const results = $derived(resultsOf(points));
  const left = $derived(4.2 * fontPx);
  const bottom = $derived(heightPx - 1.8 * fontPx);

  type Line = [mm: number, um: number][];

  function lineOf({ targets }: Results, direction: Direction, deviations = 0): Line {
    return targets.flatMap(({ targetMm, [direction]: own }): Line => {
      const offsetUm = deviations === 0 ? 0 : deviations * (own?.standardUm ?? NaN);
      return own && !Number.isNaN(offsetUm) ? [[targetMm, own.meanUm + offsetUm]] : [];
    });
  }

  const lines = $derived(
    results.directions.map((direction) => ({
      direction,
      mean: lineOf(results, direction),
      band: [...lineOf(results, direction, 2), ...lineOf(results, direction, -2).reverse()],
    })),
  );
  const midline = $derived(
    results.targets.flatMap((target): Line => {
      const um = midpointOf(target);
      return um === undefined ? [] : [[target.targetMm, um]];
    }),
  );
  const greys = $derived(other?.results.directions.map((way) => lineOf(other.results, way)) ?? []);
  const dots = $derived(points.length > MOST_DOTS ? [] : points);
  const drawn = $derived([
    ...lines.flatMap(({ mean, band }) => [...mean, ...band]),
    ...greys.flat(),
    ...dots.map(({ targetMm, deviationUm }) => [targetMm, deviationUm]),
  ]);

  function scaleOf(
    values: number[],
    fromPx: number,
    toPx: number,
    tickPx: number,
  ): { at(value: number): number; ticks: [number, string][] } {
    const sorted = values.toSorted((a, b) => a - b);
    const [least = 0, most = 0] = [sorted.at(0), sorted.at(-1)];
    const margin = Math.max(0.04 * (most - least), most - least < 1e-5 ? 1 : 0);
    const [low, high] = [least - margin, most + margin];
    const rough = ((high - low) * tickPx) / Math.max(tickPx, Math.abs(toPx - fromPx));
    const power = 10 ** Math.floor(Math.log10(rough));
    const step = power * ([1, 2, 5].find((times) => times * power >= rough) ?? 10);
    const at = (value: number): number => fromPx + ((value - low) / (high - low)) * (toPx - fromPx);
    const first = Math.ceil(low / step);
    const ticks = Array.from({ length: Math.floor(high / step) - first + 1 }, (_, i) => {
      const value = (first + i) * step;
      return [at(value), fixed(value, decimalsOf(step))] as [number, string];
    });
    return { at, ticks };
  }

  const x = $derived(
    scaleOf([...travelMm, ...drawn.map(([mm]) => mm)], left, widthPx - fontPx, 4.5 * fontPx),
  );
  const y = $derived(
    scaleOf(
      drawn.map(([, um]) => um),
      bottom,
      fontPx / 2,
      2.5 * fontPx,
    ),
  );
  const pathOf = (line: Line): string =>
    line.map(([mm, um]) => `${x.at(mm).toFixed(1)},${y.at(um).toFixed(1)}`).join(' ');
</script>

<figure bind:clientWidth={widthPx} style:font-size="{fontPx}px">
  <figcaption class="row wide">
    <span class="muted">Deviation (µm)</span>
    {#each lines as { direction } (direction)}
      <span>
        <b style:color={COLOURS[direction]}>{direction === '+' ? '▶' : '◀'}</b>
        {DIRECTION_NAMES[direction]}{results.runs > 1 ? ', ± 2s' : ''}
      </span>
    {/each}
    {#if midline.length > 0}<span>┄ mean</span>{/if}
    {#if other}<span class="muted">Grey: {other.label}</span>{/if}
  </figcaption>
  <svg viewBox="0 0 {widthPx} {heightPx}" role="img" aria-label="Deviation against target">
    {#each x.ticks as [px, text] (text)}
      <line x1={px} x2={px} y1="0" y2={bottom} />
      <text x={px} y={heightPx - 0.4 * fontPx} text-anchor="middle">{text}</text>
    {/each}
    {#each y.ticks as [px, text] (text)}
      <line class:zero={Number(text) === 0} x1={left} x2={widthPx} y1={px} y2={px} />
      <text x={left - 6} y={px} text-anchor="end" dominant-baseline="middle">{text}</text>
    {/each}
    {#each greys as line, i (i)}<polyline class="other" points={pathOf(line)} />{/each}
    <polyline class="middle" points={pathOf(midline)} />
    {#each lines as { direction, mean, band } (direction)}
      {@const way = ((direction === '+' ? 1 : -1) * fontPx) / 2.4}
      <g style:color={COLOURS[direction]} style:stroke-width={fontPx / 7}>
        <polygon points={pathOf(band)} />
        <polyline points={pathOf(mean)} />
        {#each mean.length > MOST_DOTS ? [] : mean as [mm, um] (mm)}
          <path d="M{x.at(mm) + way} {y.at(um)}l{-1.7 * way} {way}v{-2 * way}z" />
        {/each}
      </g>
    {/each}
    {#each dots as { targetMm, deviationUm, direction }, i (i)}
      <circle cx={x.at(targetMm)} cy={y.at(deviationUm)} r={fontPx / 7} fill={COLOURS[direction]} />
    {/each}
  </svg>
  <p class="muted">Target (mm)</p>
</figure>

<style>
  figure {
    min-width: 0;
    break-inside: avoid;
  }
  svg {
    display: block;
    width: 100%;
  }
  p {
    text-align: center;
  }
  line {
    stroke: var(--line);
  }
  .zero {
    stroke: var(--line-strong);
  }
  text {
    fill: var(--muted);
  }
  polyline {
    fill: none;
    stroke: currentColor;
  }
  polygon {
    fill: currentColor;
    fill-opacity: 0.16;
  }
  path {
    fill: currentColor;
  }
  .middle {
    stroke: var(--text);
    stroke-dasharray: 4 4;
  }
  .other {
    stroke: var(--line-strong);
    stroke-width: 2;
  }
</style>
