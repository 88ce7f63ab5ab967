<script lang="ts">
  import Download from '@lucide/svelte/icons/download';
  import type { FormatViewProps } from '$lib/inspection/view';
  import { fixed } from '$lib/text/numbers';
  import { describeUtc } from '$lib/text/utc';
  import { answerTo } from '$lib/ui/answer.svelte';
  import DataTable from '$lib/ui/DataTable.svelte';
  import { withExtension } from '$lib/ui/download';
  import { tell, tellFailure } from '$lib/ui/messages.svelte';
  import Notice from '$lib/ui/Notice.svelte';
  import NumberInput from '$lib/ui/NumberInput.svelte';
  import Panel from '$lib/ui/Panel.svelte';
  import { decimal, type Version } from '../crd/write';
  import type { CrdQueries } from '../inspect/crd-queries';
  import type { FormingOptions } from '../normal-points/form';
  import { USUAL_CLIP_SIGMAS } from '../normal-points/streams';

  interface Props extends Pick<FormatViewProps<CrdQueries>, 'ask' | 'file' | 'open' | 'save'> {
    pass: number;
    options: FormingOptions;
  }
  let { ask, file, open, save, pass, options = $bindable() }: Props = $props();

  const COLUMNS = [
    { label: 'Epoch (UTC)', width: 19 },
    { label: 'Colour', width: 14, grows: true },
    { label: 'Time of flight (s)', width: 16, isNumber: true },
    ...['Shots', 'RMS (ps)', 'Skew', 'Kurtosis'].map((label) => ({
      label,
      width: 9,
      isNumber: true,
    })),
  ];

  let version = $state<Version>(2);
  const fits = answerTo(() => ask.fits(pass, options));
  const rows = $derived(
    (fits.value ?? []).flatMap(({ label, points }) =>
      points.map(({ timeS, flightS, shots, rms, skew, kurtosis }) => [
        describeUtc(timeS),
        label,
        fixed(flightS, 12),
        String(shots),
        fixed(rms, 1),
        ...[skew, kurtosis].map((value) => decimal(value, 3) ?? '–'),
      ]),
    ),
  );

  const change = (changed: FormingOptions): void => void (options = { ...options, ...changed });

  async function make(): Promise<File> {
    const { text, warnings } = await ask.normalPointFile(version, options);
    if (warnings.length > 0)
      tell(
        'warning',
        warnings.slice(0, 3).join(' ') +
          (warnings.length > 3 ? ` And ${warnings.length - 3} more.` : ''),
      );
    return new File([text], withExtension(file.name, version === 2 ? 'np2' : 'npt'));
  }
</script>

<div class="with-side">
  <Panel title="Normal points of pass {pass + 1}" flush>
    <DataTable
      label="Normal points"
      columns={COLUMNS}
      count={rows.length}
      rows={(first, count) => rows.slice(first, first + count)}
    />
  </Panel>
  <Panel title="Forming">
    <label>
      <input
        type="checkbox"
        checked={options.clipSigmas === undefined}
        onchange={({ currentTarget }) =>
          change({ clipSigmas: currentTarget.checked ? undefined : USUAL_CLIP_SIGMAS })}
      />
      Trust the station's own filtering
    </label>
    {#if options.clipSigmas !== undefined}
      <label>
        Clip at <NumberInput
          label="Clipping"
          unit="× RMS"
          min={1.8}
          max={10}
          value={options.clipSigmas}
          onchange={(clipSigmas) => change({ clipSigmas })}
        />
      </label>
    {/if}
    <label>
      Bin <NumberInput
        label="Bin"
        unit="s"
        min={1}
        max={3600}
        decimals={0}
        value={fits.value?.[0]?.binS}
        onchange={(binS) => change({ binS })}
      />
    </label>
    <label>
      At least <NumberInput
        label="Fewest shots"
        unit="shots a bin"
        min={1}
        decimals={0}
        value={options.fewestShots ?? 1}
        onchange={(fewestShots) => change({ fewestShots })}
      />
    </label>
    {#each fits.value ?? [] as { doubt }, i (i)}{#if doubt}<Notice tone="warning">
          {doubt}
        </Notice>{/if}{/each}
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
