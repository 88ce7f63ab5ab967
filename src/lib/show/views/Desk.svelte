<!-- The selected projector's beam, transport and settings, above the cues or the timeline. -->
<script lang="ts">
  import { counted, grouped } from '$lib/text/numbers';
  import FileButton from '$lib/ui/FileButton.svelte';
  import Notice from '$lib/ui/Notice.svelte';
  import Panel from '$lib/ui/Panel.svelte';
  import type { OutputState } from '../output/output';
  import type { Polygon, Zone } from '../output/zones';
  import { GENERATORS, type Programme } from '../sources/source';
  import BeamCanvas from './BeamCanvas.svelte';
  import CueGrid from './CueGrid.svelte';
  import EffectsPanel from './EffectsPanel.svelte';
  import ExportDialog from './ExportDialog.svelte';
  import Finder from './Finder.svelte';
  import MidiLearning from './MidiLearning.svelte';
  import { polled } from './polled.svelte';
  import ProjectorPanel from './ProjectorPanel.svelte';
  import SettingsPanel, { type SettingsTab } from './SettingsPanel.svelte';
  import type { ShowClient } from './show-client.svelte';
  import TimelinePanel from './TimelinePanel.svelte';
  import TransportControls from './TransportControls.svelte';
  import ZoneOverlay from './ZoneOverlay.svelte';

  interface Props {
    show: ShowClient;
    output: OutputState;
    isTimeline: boolean;
    onfiles: (files: File[]) => void;
    onsimulate: () => unknown;
  }
  let { show, output, isTimeline = $bindable(), onfiles, onsimulate }: Props = $props();

  let tab = $state<SettingsTab>('source');
  let isExporting = $state(false);
  let isAdding = $state(false);
  let showsPath = $state(false);

  const { id, source, zones, projector, isPlaying } = $derived(output);
  // Half a zone is dropped when the user turns to another projector or tab.
  let draft = $derived<Polygon | undefined>((void id, void tab, undefined));
  const preview = polled(
    () => show.ask((worker) => worker.preview(output.id)),
    () => output.source.isMoving,
    25,
  );
  const frame = $derived(source.kind === 'none' ? undefined : preview.value?.frame);

  const setZones = (changed: Zone[]): unknown =>
    show.act((worker) => worker.setZones(id, changed, zones.length));
  const choose = (kind: string): unknown =>
    show.act((worker) => worker.choose([id], { kind: kind as Programme['kind'], values: {} }));
</script>

{#snippet modes()}
  <div class="row" role="group" aria-label="Way to play">
    <button aria-pressed={!isTimeline} onclick={() => (isTimeline = false)}>Live</button>
    <button aria-pressed={isTimeline} onclick={() => (isTimeline = true)}>Timeline</button>
  </div>
{/snippet}

{#if show.midi.isLearning}<MidiLearning midi={show.midi} />{/if}
<div class="desk" class:learning={show.midi.isLearning}>
  <div class="beam">
    <BeamCanvas
      label="The show"
      points={preview.value?.points}
      look={{ showPoints: showsPath, showTravel: showsPath }}
    >
      {#snippet overlay()}
        <ZoneOverlay
          {zones}
          {draft}
          isEditable={tab === 'zones'}
          onchange={setZones}
          oncorner={(corner) => (draft = [...(draft ?? []), corner])}
        />
      {/snippet}
    </BeamCanvas>
    <p class="small muted figures">
      {isPlaying ? 'As it is sent' : 'As it would be sent'}{#if frame}: {counted(
          frame.points,
          'point',
        )}, {grouped(frame.rateHz, 1)} Hz{/if}
    </p>
  </div>
  <div class="pane transport stack">
    <div class="row">
      <h2 class="grow" title={source.title}>{source.title}</h2>
      <select
        aria-label="Source"
        value={source.kind}
        onchange={({ currentTarget }) => choose(currentTarget.value)}
      >
        {#each Object.entries(GENERATORS) as [value, name] (value)}<option {value}>
            {name}
          </option>{/each}
        <option value="file" hidden>File</option>
        <option value="timeline" hidden>Timeline</option>
      </select>
      <FileButton label="Open a show" multiple {onfiles} />
    </div>
    {#if projector || source.kind !== 'none'}
      <TransportControls {show} {output} atUs={preview.value?.positionUs ?? 0} />
    {/if}
    {#if preview.value?.isGuarded && !isPlaying}
      <Notice tone="warning">
        Standing beam: too much light falls on one small area, so the guard will blank it. Make the
        picture larger, or spread its light.
      </Notice>
    {/if}
    {#if !projector || isAdding}
      <Panel title={projector ? 'Add a projector' : 'Projector'}>
        <Finder
          {show}
          onsimulate={() => ((isAdding = false), onsimulate())}
          onconnect={() => (isAdding = false)}
        />
      </Panel>
    {/if}
    {#if projector}<ProjectorPanel {show} {output} onadd={() => (isAdding = !isAdding)} />{/if}
  </div>
  <div class="pane below stack">
    {#if isTimeline}
      <TimelinePanel {show} {modes} />
    {:else}
      <div class="live">
        <CueGrid {show} {output} {modes} />
        <EffectsPanel {show} />
      </div>
    {/if}
  </div>
  <div class="pane settings">
    <SettingsPanel
      {show}
      {output}
      preview={preview.value}
      bind:tab
      bind:draft
      bind:showsPath
      onexport={() => (isExporting = true)}
    />
  </div>
</div>

{#if isExporting}<ExportDialog {show} {output} onclose={() => (isExporting = false)} />{/if}

<style>
  .desk {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: var(--space-2);
  }
  .pane,
  .beam {
    position: relative;
    min-width: 0;
    border: 1px solid var(--line);
    border-radius: var(--radius-large);
    background: var(--surface);
  }
  .pane {
    gap: var(--space-2);
    padding: var(--space-2) var(--space-3);
  }
  .beam {
    --beam: clamp(12rem, 100dvh - 36rem, 20rem);

    overflow: clip;
  }
  .beam p {
    padding: var(--space-1) var(--space-3);
  }
  h2 {
    flex-basis: 8rem;
    overflow: hidden;
    text-overflow: ellipsis;
    white-space: nowrap;
  }
  .live {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: var(--space-4);
  }
  .learning :global([data-midi]) {
    outline: 2px dashed var(--note);
    outline-offset: -1px;
  }
  @media (min-width: 70rem) {
    .desk {
      flex: 1;
      min-height: 0;
      grid-template:
        'beam transport settings' minmax(0, 1fr)
        'below below below' max(14.75rem, 29dvh) / clamp(16rem, 71dvh - 14rem, 26rem) minmax(0, 1fr)
        28rem;
    }
    .pane {
      overflow-y: auto;
    }
    .transport > :global(*) {
      flex: none;
    }
    .beam {
      --beam: calc(100cqh - 1.7rem);

      grid-area: beam;
      container-type: size;
    }
    .transport {
      grid-area: transport;
    }
    .settings {
      grid-area: settings;
    }
    .below {
      grid-area: below;
    }
    .live {
      flex: 1;
      min-height: 0;
      grid-template: minmax(0, 1fr) / minmax(0, 1fr) 27rem;
    }
  }
</style>
