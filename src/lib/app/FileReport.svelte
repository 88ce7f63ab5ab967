<!-- One file that has been read: its summary, its format's own view, the findings and the source. -->
<script lang="ts">
  import Download from '@lucide/svelte/icons/download';
  import X from '@lucide/svelte/icons/x';
  import { tick } from 'svelte';
  import { formats } from '$lib/catalogue';
  import { describePlace, type Place } from '$lib/inspection/finding';
  import { reportAsJson, summaryFacts } from '$lib/inspection/report';
  import type { Opened, InspectWorker } from '$lib/inspection/worker/inspect-worker';
  import { byteSize } from '$lib/text/numbers';
  import { answerTo } from '$lib/ui/answer.svelte';
  import { download, withExtension } from '$lib/ui/download';
  import Facts from '$lib/ui/Facts.svelte';
  import FindingList from '$lib/ui/FindingList.svelte';
  import { tell, tellFailure } from '$lib/ui/messages.svelte';
  import Notice from '$lib/ui/Notice.svelte';
  import Panel from '$lib/ui/Panel.svelte';
  import type { WorkerHandle } from '$lib/ui/worker';
  import FileSource from './FileSource.svelte';
  import { inspector } from './inspector.svelte';
  import Verdict from './Verdict.svelte';
  import { formatView } from './views';

  interface Props {
    file: File;
    opened: Opened;
    reader: WorkerHandle<InspectWorker>;
    onclose: () => void;
  }
  const { file, opened, reader, onclose }: Props = $props();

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
  let place = $state.raw<Place>();
  let isSourceShown = $state(false);
  let source: HTMLElement;
  let findings = $state<HTMLElement>();

  const showFindings = (): void => findings?.scrollIntoView({ block: 'center' });

  async function reveal(wanted: Place): Promise<void> {
    place = { ...wanted };
    isSourceShown = true;
    await tick();
    source.focus({ preventScroll: true });
    source.scrollIntoView({ block: 'center' });
  }

  async function save(extension: string): Promise<void> {
    const { content, warnings } = await reader.call((api) => api.export(extension));
    download(withExtension(file.name, extension), content);
    for (const warning of warnings) tell('warning', warning);
  }
</script>

<Panel>
  <div class="row">
    <div class="row name">
      <h2>{file.name}</h2>
      <span class="muted">
        {formats.find(({ id }) => id === report.format)?.label ?? 'Unknown format'}, {byteSize(
          file.size,
        )}
      </span>
      {#if findings}
        <button class="quiet" title="Go to the findings" onclick={showFindings}>
          <Verdict {report} />
        </button>
      {:else}<Verdict {report} />{/if}
    </div>
    {#if exports.length > 0}
      <select
        aria-label="Export"
        onchange={({ currentTarget: list }) => {
          save(list.value).catch(tellFailure);
          list.value = '';
        }}
      >
        <option value="" hidden>Export as…</option>
        {#each exports as { extension, label } (extension)}<option value={extension}>
            {label} (.{extension})
          </option>{/each}
      </select>
    {/if}
    <button onclick={() => download(`${file.name}.report.json`, reportAsJson(report))}>
      <Download />Download report
    </button>
    <button class="quiet" aria-label="Close this file" onclick={onclose}><X /></button>
  </div>
  {#if report.format === null}
    <Notice tone="error">{report.findings[0].message}</Notice>
  {:else}
    <Facts headline facts={summaryFacts(report.summary)} />
  {/if}
</Panel>

{#if view.value}<view.value
    {ask}
    {file}
    {report}
    {reveal}
    {showFindings}
    {alike}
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
    {#if isSourceShown}<FileSource {reader} {kind} {place} />{/if}
  </Panel>
</div>

<style>
  .name {
    flex: 1 1 18rem;
    min-width: 0;
  }
  h2 {
    font-size: var(--text-large);
    overflow-wrap: anywhere;
  }
  .source {
    outline: none;
  }
  /* Room for the rows that are still on their way, so that scrolling to them is not cut short. */
  .shown {
    min-height: 36rem;
  }
</style>
