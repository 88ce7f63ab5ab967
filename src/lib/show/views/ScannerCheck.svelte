<script lang="ts">
  import { counted, grouped } from '$lib/text/numbers';
  import { answerTo } from '$lib/ui/answer.svelte';
  import Notice from '$lib/ui/Notice.svelte';
  import NumberInput from '$lib/ui/NumberInput.svelte';
  import Panel from '$lib/ui/Panel.svelte';
  import type { Scanner, ScannerReport } from '../picture/scanner-check';
  import { SCAN_RATE } from '../picture/timing';

  interface Props {
    check: (scanner: Scanner) => Promise<ScannerReport>;
    /** A problem's place in words, and the way to go there. */
    nameOf: (at: number) => string;
    ongo: (at: number) => void;
  }
  const { check, nameOf, ongo }: Props = $props();

  let ratedPointsPerS = $state<number>(SCAN_RATE.usual);
  const report = answerTo(() => check({ ratedPointsPerS }));
</script>

<Panel title="Scanner check">
  {#snippet actions()}
    <label>
      Scanners rated for
      <NumberInput
        label="Scanners rated for"
        unit="points/s"
        min={SCAN_RATE.min}
        max={SCAN_RATE.max}
        decimals={0}
        bind:value={ratedPointsPerS}
      />
    </label>
  {/snippet}
  {#if report.value}
    {@const total = counted(report.value.frames, 'frame')}
    {#each report.value.problems as { kind, frames, at, message } (kind)}
      <Notice tone="warning">
        {message}
        In {grouped(frames)} of {total}; the worst is
        <button class="link" onclick={() => ongo(at)}>{nameOf(at)}</button>.
      </Notice>
    {:else}
      <Notice tone="ok">No flicker, no jump too large and no standing beam in {total}.</Notice>
    {/each}
  {:else}<p class="muted">Checking…</p>{/if}
</Panel>
