<!-- Drag across it to zoom. It asks its source again for each width and zoom. -->
<script lang="ts">
  import { onDestroy, type Snippet } from 'svelte';
  import uPlot from 'uplot';
  import 'uplot/dist/uPlot.min.css';
  import type { PlotView, Series } from '$lib/columns/reduce';
  import { answerTo } from './answer.svelte';
  import { inOwnTask } from './own-task';
  import {
    isSameSeries,
    plotData,
    plotOptions,
    seriesTokens,
    timeText,
    type PlotArea,
    type PlotAxes,
  } from './plot-options';
  import { currentTheme } from './theme.svelte';

  interface Props extends PlotAxes {
    /** Asked again whenever state that it reads changes. */
    source: (view: PlotView) => Series[] | Promise<Series[]>;
    heightPx?: number;
    /** Shown when there is no point. */
    empty?: string;
    /** Laid over the area between the axes, for what a series cannot draw. */
    overlay?: Snippet<[PlotArea]>;
    /** The stretch of x to show when not zoomed in. With a shared `zoom`, plots have one axis. */
    span?: PlotView['zoom'];
    zoom?: PlotView['zoom'];
  }
  let {
    source,
    heightPx = 240,
    empty = 'Nothing to plot.',
    overlay,
    span,
    zoom = $bindable(),
    ...axes
  }: Props = $props();

  let holder: HTMLElement;
  let widthPx = $state(0);
  let plot = $state.raw<uPlot>();
  let pointed = $state<number>();
  let area = $state.raw<PlotArea & { leftPx: number; topPx: number }>();

  const answer = answerTo(() =>
    widthPx > 0 ? source({ widthPx, zoom: zoom && [zoom[0], zoom[1]] }) : undefined,
  );
  const isReady = $derived(answer.value !== undefined);
  // The same answer again draws nothing.
  let drawn: Series[] = [];
  const series = $derived.by(() => {
    const answered = answer.value ?? [];
    if (!isSameSeries(drawn, answered)) drawn = answered;
    return drawn;
  });
  const data = $derived(plotData(series));
  const tokens = $derived(seriesTokens(series));
  // The plot is built again only when its look changes, not with each new point.
  const look = $derived(
    JSON.stringify([
      currentTheme(),
      axes,
      series.map(({ label, style, muted, x }) => [
        label,
        style,
        muted,
        x.length > 300,
        x.length === 1,
      ]),
    ]),
  );

  function onselect(self: uPlot): void {
    const { left, width } = self.select;
    if (width > 4) zoom = [self.posToVal(left, 'x'), self.posToVal(left + width, 'x')];
    self.setSelect({ left: 0, top: 0, width: 0, height: 0 }, false);
  }

  function ondraw({ bbox, scales: { x, y } }: uPlot): void {
    const [leftPx, topPx, width, height] = [bbox.left, bbox.top, bbox.width, bbox.height].map(
      (px) => Math.round(px / uPlot.pxRatio),
    );
    const ranges = { x: [x.min ?? 0, x.max ?? 1], y: [y.min ?? 0, y.max ?? 1] } as const;
    area = { leftPx, topPx, widthPx: width, heightPx: height, ...ranges };
  }

  function zoomBy(factor: number): void {
    const [from, to] = zoom ?? span ?? [data[0][0], data[0][data[0].length - 1]];
    const margin = ((to - from) * (1 - factor)) / 2;
    if (to > from) zoom = [from + margin, to - margin];
  }

  function onkeydown({ key }: KeyboardEvent): void {
    const shift = zoom
      ? (zoom[1] - zoom[0]) * ({ ArrowLeft: -0.25, ArrowRight: 0.25 }[key] ?? 0)
      : 0;
    if (zoom && shift) zoom = [zoom[0] + shift, zoom[1] + shift];
    else if (key === '+' || key === '-') zoomBy(key === '+' ? 0.5 : 2);
    else if (key === '0') zoom = undefined;
  }

  $effect(() => {
    void look;
    if (!isReady) return;
    const hooks = {
      setSelect: [onselect],
      draw: overlay ? [ondraw] : [],
      setCursor: [(self: uPlot) => (pointed = self.cursor.idx ?? undefined)],
    };
    return inOwnTask(() => {
      plot?.destroy();
      plot = new uPlot(
        { ...plotOptions(series, axes), width: widthPx, height: heightPx, hooks },
        data,
        holder,
      );
    });
  });

  onDestroy(() => plot?.destroy());

  $effect(() => plot?.setSize({ width: widthPx, height: heightPx }));

  $effect(() => {
    if (plot?.series.length !== data.length) return;
    plot.setData(data);
    const shown = zoom ?? span;
    if (shown) plot.setScale('x', { min: shown[0], max: shown[1] });
  });

  const digits = (value: number | null | undefined): string =>
    typeof value === 'number' ? String(Number(value.toPrecision(9))) : '';
</script>

<figure>
  <figcaption class="row wide small">
    <span class="muted">{axes.yLabel}</span>
    {#each series as { label }, i (i)}
      {#if series.length > 1 || pointed !== undefined}
        <span>
          <i style:background="var(--{tokens[i]})"></i>{label}
          {pointed === undefined ? '' : digits(data[i + 1][pointed])}
        </span>
      {/if}
    {/each}
    {#if zoom}<button class="quiet" onclick={() => (zoom = undefined)}>Show all</button>{/if}
  </figcaption>
  <!-- svelte-ignore a11y_no_noninteractive_tabindex, a11y_no_noninteractive_element_interactions -->
  <div
    class="holder"
    role="img"
    tabindex="0"
    title="Drag to zoom, or press + and −. Double-click to show all."
    aria-label="{axes.yLabel} against {axes.xLabel}"
    style:height="{heightPx}px"
    bind:this={holder}
    bind:clientWidth={widthPx}
    ondblclick={() => (zoom = undefined)}
    {onkeydown}
  >
    {#if answer.value && data[0].length === 0}<p class="muted">{empty}</p>{/if}
    {#if area}
      <div class="overlay" style:left="{area.leftPx}px" style:top="{area.topPx}px">
        {@render overlay?.(area)}
      </div>
    {/if}
  </div>
  <p class="x muted small">
    {axes.xLabel}{#if pointed !== undefined}: {axes.time
        ? timeText(data[0][pointed], axes.time)
        : digits(data[0][pointed])}{/if}
  </p>
</figure>

<style>
  figure {
    min-width: 0;
  }
  figcaption {
    min-height: 1.5rem;
    row-gap: 0;
  }
  figcaption button {
    min-height: 1.5rem;
    margin-left: auto;
    color: var(--accent);
  }
  i {
    display: inline-block;
    width: 0.6rem;
    height: 0.6rem;
    margin-right: 0.35rem;
    border-radius: 50%;
  }
  .holder {
    position: relative;
    overflow: hidden;
    contain: inline-size;
  }
  .overlay {
    position: absolute;
    z-index: 1;
    pointer-events: none;
  }
  .holder p {
    position: absolute;
    inset: 0;
    display: grid;
    place-items: center;
  }
  .holder :global(.u-select) {
    background: color-mix(in srgb, var(--accent) 18%, transparent);
  }
  .x {
    text-align: center;
  }
</style>
