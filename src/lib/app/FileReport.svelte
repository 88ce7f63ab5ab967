<!-- One file that has been read: its summary, its format's own view, the findings and the source. -->
<script lang="ts">
  import Download from '@lucide/svelte/icons/download';
  import X from '@lucide/svelte/icons/x';
  import { tick } from 'svelte';
  import { formats } from '$lib/catalogue';
  import { describePlace, type Place } from '$lib/inspection/finding';
  import type { Options } from '$lib/inspection/format';
  import { reportAsJson, summaryFacts, warningsOf } from '$lib/inspection/report';
  import type { Opened, InspectWorker } from '$lib/inspection/worker/inspect-worker';
  import { byteSize, counted } from '$lib/text/numbers';
  import { answerTo } from '$lib/ui/answer.svelte';
  import { download, withExtension } from '$lib/ui/download';
  import Facts from '$lib/ui/Facts.svelte';
  import FindingList from '$lib/ui/FindingList.svelte';
  import { tellFailure, tellWarnings } from '$lib/ui/messages.svelte';
  import Notice from '$lib/ui/Notice.svelte';
  import Panel from '$lib/ui/Panel.svelte';
  import type { WorkerHandle } from '$lib/ui/worker';
  import FileSource from './FileSource.svelte';
  import { inspector } from './inspector.svelte';
  import Verdict from './Verdict.svelte';
  import { formatView, hasFormatView } from './views';

  interface Props {
    file: File;
    opened: Opened;
    reader: WorkerHandle<InspectWorker>;
    onclose: () => void;
    /** Without a format, the file is recognised by its content again. */
    onopenas: (format?: string) => void;
  }
  const { file, opened, reader, onclose, onopenas }: Props = $props();

  const { report, kind, exports } = $derived(opened);
  const view = answerTo(() => formatView(report.format ?? ''));
  const alike = $derived(inspector.filesOf(report.format));
  const ask = new Proxy(
    {},
    {
      get:
        (_target, name) =>
        (...args: unknown[]) =>
          reader.call((api) => api.query(String(name), args)),
    },
  );
  let options = $state.raw<Options>({});
  let place = $state.raw<Place>();
  // A format without a view has nothing else to show.
  let isSourceShown = $derived(report.format !== null && !hasFormatView(report.format));
  let source: HTMLElement;
  let findings = $state<HTMLElement>();

  const labelOf = (format: string | null): string | undefined =>
    formats.find(({ id }) => id === format)?.label;
  const showFindings = (): void => findings?.scrollIntoView({ block: 'center' });

  async function reveal(wanted: Place): Promise<void> {
    place = { ...wanted };
    isSourceShown = true;
    await tick();
    source.focus({ preventScroll: true });
    source.scrollIntoView({ block: 'center' });
  }

  function save(
    name: string,
    content: Blob,
    warnings = warningsOf(file.name, report.findings),
  ): void {
    download(name, content);
    tellWarnings(`${name} is saved, with warnings:`, warnings);
  }

  function choose(change: Options): void {
    const entries = Object.entries({ ...options, ...change });
    options = Object.fromEntries(entries.filter(([, value]) => value !== undefined));
  }

  async function exportAs(extension: string): Promise<void> {
    const { content, warnings } = await reader.call((api) => api.export(extension, options));
    save(withExtension(file.name, extension), content, warnings);
  }
</script>

<header>
  <div class="row">
    <div class="row name">
      <h2>{file.name}</h2>
      <span class="muted">
        {labelOf(report.format) ?? 'Unknown format'}, {byteSize(file.size)}
      </span>
      {#if report.parts}<span class="muted" title={report.parts.slice(0, 40).join('\n')}>
          with {counted(report.parts.length, 'included file')}
        </span>{/if}
      {#if findings}
        <button class="quiet" title="Go to the findings" onclick={showFindings}>
          <Verdict {report} />
        </button>
      {:else}<Verdict {report} />{/if}
    </div>
    <select
      aria-label="Open as"
      onchange={({ currentTarget: { value } }) => onopenas(value === 'content' ? undefined : value)}
    >
      <option value="" hidden>Open as…</option>
      <option value="content">What its content says</option>
      {#each formats as { id, label } (id)}<option value={id}>{label}</option>{/each}
    </select>
    {#if exports.length > 0}
      <select
        aria-label="Export"
        onchange={({ currentTarget: list }) => {
          exportAs(list.value).catch(tellFailure);
          list.value = '';
        }}
      >
        <option value="" hidden>Export as…</option>
        {#each exports as { extension, label } (extension)}<option value={extension}>
            {label} (.{extension})
          </option>{/each}
      </select>
    {/if}
    <button
      aria-label="Download report"
      title="Download report"
      onclick={() => download(`${file.name}.report.json`, reportAsJson(report))}
    >
      <Download /><span class="spare">Report</span>
    </button>
    <button class="quiet" aria-label="Close this file" onclick={onclose}><X /></button>
  </div>
  {#if report.format === null}
    <Notice tone="error">
      {report.findings[0].message.replace(/ \(--as [\w-]+\)/g, '')}
      {#snippet actions()}
        {#each report.plausible ?? [] as id (id)}
          <button onclick={() => onopenas(id)}>Open as {labelOf(id)}</button>
        {/each}
      {/snippet}
    </Notice>
  {:else}
    <Facts inline facts={summaryFacts(report.summary)} />
  {/if}
</header>

{#if view.value}<view.value
    {ask}
    {file}
    {report}
    {reveal}
    {showFindings}
    {alike}
    {save}
    {options}
    {choose}
    open={(made) => inspector.add([made])}
    reread={() => inspector.reread(report.format)}
  />{/if}

{#if report.format !== null && report.findings.length > 0}
  <div bind:this={findings}>
    <Panel title="Findings" flush>
      <FindingList findings={report.findings} onreveal={reveal} />
    </Panel>
  </div>
{/if}

<div class="source" class:shown={isSourceShown} tabindex="-1" bind:this={source}>
  <Panel title={kind === 'text' ? 'Lines' : 'Bytes'} flush>
    {#snippet actions()}
      {#if place && isSourceShown}<span class="muted">At {describePlace(place)}</span>{/if}
      <button aria-expanded={isSourceShown} onclick={() => (isSourceShown = !isSourceShown)}>
        {isSourceShown ? 'Hide' : 'Show'}
      </button>
    {/snippet}
    {#if isSourceShown}{#key place?.file}<FileSource {reader} {kind} {place} />{/key}{/if}
  </Panel>
</div>

<style>
  header {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: var(--space-1);
  }
  header > .row {
    margin-right: var(--corner);
  }
  .name {
    flex: 1 1 18rem;
    min-width: 0;
  }
  h2 {
    font-size: var(--text-large);
    overflow-wrap: anywhere;
  }
  select {
    width: 7.25rem;
  }
  @media (max-width: 40rem) {
    header > .row {
      margin-right: 0;
    }
    .name {
      flex-basis: 100%;
      min-height: var(--control);
      padding-right: var(--corner);
      row-gap: 0;
    }
    select {
      flex: 1 1 4rem;
      width: 0;
    }
    .spare {
      display: none;
    }
  }
  .source {
    outline: none;
  }
  /* Room for the rows that are still on their way, so that scrolling to them is not cut short. */
  .shown {
    min-height: 36rem;
  }
</style>
