<!-- The music, the beats and the time, for the stretch of the timeline that is on screen. -->
<script lang="ts">
  import { beatsAt, type Tempo } from '../picture/tempo';
  import { clockText } from './clock-text';
  import { PEAKS_PER_S } from './music';

  interface Props {
    peaks?: Uint8Array;
    tempo: Tempo;
    fromS: number;
    pxPerS: number;
    widthPx: number;
  }
  const { peaks, tempo, fromS, pxPerS, widthPx }: Props = $props();

  const HEIGHT = 44;
  const STEPS_S = [0.1, 0.2, 0.5, 1, 2, 5, 10, 30, 60, 120, 300, 600, 1800, 3600];
  const xOf = (timeS: number): number => (timeS - fromS) * pxPerS;
  const toS = $derived(fromS + widthPx / pxPerS);

  /** The multiples of `step` from one value to another. */
  const multiples = (step: number, from: number, to: number): number[] =>
    Array.from(
      { length: Math.max((to - from) / step + 1, 0) },
      (_, i) => (Math.ceil(from / step) + i) * step,
    );

  const wave = $derived.by(() => {
    let path = '';
    for (let x = 0; peaks && x < widthPx; x++) {
      const [from, to] = [x, x + 1].map((at) => Math.floor((fromS + at / pxPerS) * PEAKS_PER_S));
      const most = peaks.subarray(from, Math.max(to, from + 1)).reduce((a, b) => Math.max(a, b), 0);
      const height = (most * (HEIGHT - 14)) / 0xff;
      if (most > 0) path += `M${x + 0.5} ${(HEIGHT + 14 - height) / 2}v${height}`;
    }
    return path;
  });
  const beats = $derived.by(() => {
    const beatS = 60 / tempo.bpm;
    const step = 4 ** Math.max(Math.ceil(Math.log(8 / (beatS * pxPerS)) / Math.log(4)), 0);
    return multiples(step, beatsAt(tempo, fromS), beatsAt(tempo, toS))
      .map(
        (beat) =>
          `M${xOf(tempo.firstBeatS + beat * beatS)} ${HEIGHT}v${beat % (4 * step) ? -5 : 14 - HEIGHT}`,
      )
      .join('');
  });
  const stepS = $derived(STEPS_S.find((each) => each * pxPerS >= 70) ?? 7200);
</script>

<svg aria-hidden="true" width={widthPx} height={HEIGHT}>
  <path class="wave" d={wave} />
  <path class="beats" d={beats} />
  {#each multiples(stepS, fromS, toS) as timeS (timeS)}
    <path class="beats" d="M{xOf(timeS)} 0v12" />
    <text x={xOf(timeS) + 3} y="11">{clockText(timeS, stepS < 1 ? 1 : 0)}</text>
  {/each}
</svg>

<style>
  svg {
    display: block;
  }
  .wave {
    stroke: var(--series-3);
  }
  .beats {
    stroke: var(--line-strong);
  }
  text {
    fill: var(--muted);
    font-size: 0.7rem;
  }
</style>
