<script lang="ts">
  import Download from '@lucide/svelte/icons/download';
  import type { FormatViewProps } from '$lib/inspection/view';
  import { fixed } from '$lib/text/numbers';
  import { describeUtc } from '$lib/text/utc';
  import { answerTo } from '$lib/ui/answer.svelte';
  import DataTable from '$lib/ui/DataTable.svelte';
  import { withExtension } from '$lib/ui/download';
  import { tellFailure, tellWarnings } from '$lib/ui/messages.svelte';
  import Notice from '$lib/ui/Notice.svelte';
  import NumberInput from '$lib/ui/NumberInput.svelte';
  import Panel from '$lib/ui/Panel.svelte';
  import { decimal, type Version } from '../crd/write';
  import type { CrdQueries } from '../inspect/crd-queries';
  import { BIN_S, CLIP_SIGMAS } from '../normal-points/options';
  import { USUAL_CLIP_SIGMAS } from '../track/search';

  type Shared = 'ask' | 'file' | 'open' | 'save' | 'options' | 'choose';
  interface Props extends Pick<FormatViewProps<CrdQueries>, Shared> {
    pass: number;
  }
  const { ask, file, open, save, pass, options, choose }: Props = $props();

  let version = $state<Version>(2);
  const fits = answerTo(() => ask.fits(pass, options));
  const hasColours = $derived((fits.value?.length ?? 0) > 1);
  const columns = $derived([
    { label: 'Epoch (UTC)', width: 18, grows: true },
    ...(hasColours ? [{ label: 'Colour', width: 14 }] : []),
    { label: 'Time of flight (s)', width: 15, isNumber: true },
    ...['Shots', 'RMS (ps)', 'Skew', 'Kurtosis'].map((label) => ({
      label,
      width: Math.max(6, label.length),
      isNumber: true,
    })),
  ]);
  const rows = $derived(
    (fits.value ?? []).flatMap(({ label, points }) =>
      points.map(({ timeS, flightS, shots, rms, skew, kurtosis }) => [
        describeUtc(timeS),
        ...(hasColours ? [label] : []),
        fixed(flightS, 12),
        String(shots),
        fixed(rms, 1),
        ...[skew, kurtosis].map((value) => decimal(value, 3) ?? '–'),
      ]),
    ),
  );

  async function make(): Promise<File> {
    const { text, warnings } = await ask.normalPointFile(version, options);
    tellWarnings('The normal points are formed, with warnings:', warnings);
    return new File([text], withExtension(file.name, version === 2 ? 'np2' : 'npt'));
  }
</script>

<div class="with-side">
  <Panel title="Normal points of pass {pass + 1}" flush>
    <DataTable
      label="Normal points"
      {columns}
      count={rows.length}
      rows={(first, count) => rows.slice(first, first + count)}
    />
  </Panel>
  <Panel title="Forming">
    <label>
      <input
        type="checkbox"
        checked={options.clip === undefined}
        onchange={({ currentTarget }) =>
          choose({
            clip: currentTarget.checked ? undefined : String(USUAL_CLIP_SIGMAS),
            filter: undefined,
          })}
      />
      Trust the station's own filtering
    </label>
    {#if options.clip !== undefined}
      <label>
        <input
          type="checkbox"
          checked={options.filter === 'ignore'}
          onchange={({ currentTarget }) =>
            choose({ filter: currentTarget.checked ? 'ignore' : undefined })}
        />
        Search the shots marked as noise too
      </label>
    {/if}
    <label>
      Clip at <NumberInput
        label="Clipping"
        unit="× RMS"
        {...CLIP_SIGMAS}
        value={Number(options.clip) || undefined}
        onchange={(sigmas) => choose({ clip: String(sigmas) })}
      />
    </label>
    <label>
      Bin <NumberInput
        label="Bin"
        unit="s"
        {...BIN_S}
        decimals={0}
        value={fits.value?.[0]?.binS}
        onchange={(binS) => choose({ bin: String(binS) })}
      />
    </label>
    <label>
      At least <NumberInput
        label="Fewest shots"
        unit="shots a bin"
        min={1}
        decimals={0}
        max={1e6}
        value={Number(options['min-shots'] ?? 1)}
        onchange={(shots) => choose({ 'min-shots': String(shots) })}
      />
    </label>
    {#each fits.value?.flatMap(({ doubts }) => doubts) ?? [] as doubt, i (i)}
      <Notice tone="warning">{doubt}</Notice>
    {/each}
    <label>
      Write all passes as
      <select bind:value={version}>
        <option value={2}>version 2</option><option value={1}>version 1</option>
      </select>
    </label>
    <div class="row">
      <button
        class="primary"
        onclick={() => make().then((made) => save(made.name, made), tellFailure)}
      >
        <Download />Download
      </button>
      <button onclick={() => make().then(open, tellFailure)}>Inspect the result</button>
    </div>
  </Panel>
</div>
