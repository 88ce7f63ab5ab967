<!-- One projector's preview and cues, and beside them all that can be set for it. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import { counted, grouped } from '$lib/text/numbers';
  import Details from '$lib/ui/Details.svelte';
  import FileButton from '$lib/ui/FileButton.svelte';
  import { tell } from '$lib/ui/messages.svelte';
  import Notice from '$lib/ui/Notice.svelte';
  import Panel from '$lib/ui/Panel.svelte';
  import Tabs from '$lib/ui/Tabs.svelte';
  import type { OutputState } from '../output/output';
  import { BEAM_SETTINGS, GUARD_SETTINGS, STREAM_SETTINGS } from '../output/settings';
  import type { Zone } from '../output/zones';
  import { GEOMETRY_SETTINGS } from '../picture/geometry';
  import { checked, type Values } from '../picture/parameters';
  import { GENERATORS, type Programme } from '../sources/source';
  import BeamCanvas from './BeamCanvas.svelte';
  import ClientGroups from './ClientGroups.svelte';
  import Cues from './Cues.svelte';
  import ExportDialog from './ExportDialog.svelte';
  import Faders from './Faders.svelte';
  import ParameterFields from './ParameterFields.svelte';
  import { polled } from './polled.svelte';
  import type { ShowClient } from './show-client.svelte';
  import ZoneList from './ZoneList.svelte';
  import ZoneOverlay from './ZoneOverlay.svelte';

  interface Props {
    show: ShowClient;
    output: OutputState;
    onfiles: (files: File[]) => void;
    /** What stands above the settings. */
    children: Snippet;
  }
  const { show, output, onfiles, children }: Props = $props();

  let tab = $state<'source' | 'picture' | 'zones' | 'dmx' | 'link'>('source');
  let isExporting = $state(false);
  let showsPath = $state(false);

  const { id, source, settings, zones, projector, isPlaying } = $derived(output);
  // Half a zone is dropped when the user turns to another projector or tab.
  let draft = $derived<Zone | undefined>((void id, void tab, undefined));
  const preview = polled(
    () => show.ask((worker) => worker.preview(output.id)),
    () => output.isPlaying || output.source.isMoving,
    25,
  );
  const { frame, advice = [] } = $derived(preview.value ?? { frame: undefined, advice: [] });

  const setValues = (change: Values): unknown => show.act((worker) => worker.setValues(id, change));
  const setSettings = (change: Values): unknown =>
    show.act((worker) => worker.setSettings(id, change));
  const setZones = (changed: Zone[]): unknown =>
    show.act((worker) => worker.setZones(id, changed, zones.length));

  function removeZone(index: number): void {
    const [own, zone] = [id, zones[index]];
    setZones(zones.toSpliced(index, 1));
    tell('warning', `Zone ${index + 1} is gone, and light can go there again.`, {
      label: 'Undo',
      run: () => show.act((worker) => worker.setZones(own, [zone], 0)),
    });
  }

  const choose = (kind: string): unknown =>
    show.act((worker) => worker.choose([id], { kind: kind as Programme['kind'], values: {} }));
</script>

<div class="controls">
  <div class="stack preview">
    <Panel title={source.title} flush>
      {#snippet actions()}
        <select
          aria-label="Source"
          value={source.kind}
          onchange={({ currentTarget }) => choose(currentTarget.value)}
        >
          {#each Object.entries(GENERATORS) as [value, name] (value)}<option {value}>
              {name}
            </option>{/each}
          <option value="file" hidden>File</option>
        </select>
        <FileButton label="Open a show" {onfiles} />
        <button disabled={source.kind === 'none'} onclick={() => (isExporting = true)}>
          Export…
        </button>
      {/snippet}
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
      <div class="row wide caption small">
        <span class="grow muted figures">
          {isPlaying
            ? 'As it is sent'
            : 'As it would be sent'}{#if frame && source.kind !== 'none'}: {counted(
              frame.points,
              'point',
            )}, {grouped(frame.rateHz, 1)} Hz{/if}
        </span>
        {#if source.hasSound}
          <label>
            <input
              type="checkbox"
              checked={show.isAudible}
              onchange={({ currentTarget }) => show.setAudible(currentTarget.checked)}
            />Sound on this computer
          </label>
        {/if}
        <label><input type="checkbox" bind:checked={showsPath} />Show points and travel</label>
      </div>
    </Panel>
  </div>
  <div class="stack side">
    {@render children()}
    {#if preview.value?.isGuarded && !isPlaying}
      <Notice tone="warning">
        Standing beam: too much light falls on one small area, so the guard will blank it. Make the
        picture larger, or spread its light.
      </Notice>
    {/if}
    <Panel>
      <Tabs
        label="Settings"
        bind:selected={tab}
        tabs={[
          { id: 'source', label: 'Source' },
          { id: 'picture', label: 'Picture' },
          { id: 'zones', label: 'Zones', count: zones.length || undefined },
          { id: 'dmx', label: 'DMX' },
          { id: 'link', label: 'Link' },
        ]}
      >
        {#if tab === 'source'}
          {#if source.warnings.length > 0}
            <Notice tone="warning">
              It may not play as it was meant to:<Details lines={source.warnings} />
            </Notice>
          {/if}
          {#if source.kind === 'none'}
            <p class="muted">
              Open an ILDA, IDN or SVG file, or choose a generator above the picture.
            </p>
          {/if}
          {#key `${id}/${source.starts}`}
            <ParameterFields
              parameters={source.parameters}
              values={source.values}
              onchange={setValues}
            />
          {/key}
        {:else if tab === 'picture'}
          <ParameterFields
            parameters={{ ...BEAM_SETTINGS, ...GEOMETRY_SETTINGS }}
            values={settings}
            onchange={setSettings}
          />
          <div class="row">
            <button onclick={() => setSettings(checked(GEOMETRY_SETTINGS))}>
              Reset the geometry
            </button>
          </div>
        {:else if tab === 'zones'}
          <ZoneList {zones} bind:draft onchange={setZones} onremove={removeZone} />
          <p class="muted small">
            Light that stays on one small area is blanked after this time, and so is light that
            keeps coming back to it for over a fifth of the time. The first two points after a jump
            count for less, since the mirrors are still on their way.
          </p>
          <ParameterFields parameters={GUARD_SETTINGS} values={settings} onchange={setSettings} />
        {:else if tab === 'dmx'}
          <Faders {show} {output} levels={preview.value?.levels} />
        {:else}
          <fieldset disabled={isPlaying}>
            <ParameterFields
              parameters={STREAM_SETTINGS}
              values={settings}
              onchange={setSettings}
            />
          </fieldset>
          <p class="muted small">
            {isPlaying
              ? 'Pause to change these.'
              : 'Every projector takes wave mode. Small ones know neither frames nor effects.'}
          </p>
          {#if projector}
            {#key id}<ClientGroups {show} {id} />{/key}
            <div class="row">
              <span class="grow muted small">Unit {projector.key.replace('/', ', service ')}</span>
              <button onclick={() => show.act((worker) => worker.abort(id))}>
                Abort the session
              </button>
            </div>
          {/if}
        {/if}
      </Tabs>
    </Panel>
  </div>
  <div class="stack cues">
    <Cues {show} {output} />
    {#each advice as text, i (i)}<p class="muted small">{text}</p>{/each}
  </div>
</div>

{#if isExporting}<ExportDialog {show} {output} onclose={() => (isExporting = false)} />{/if}

<style>
  .controls {
    display: grid;
    grid-template: 'preview side' auto 'cues side' 1fr / minmax(0, 1fr) 28rem;
    align-items: start;
    gap: var(--space-3);
  }
  @media (max-width: 60rem) {
    .controls {
      grid-template: 'preview' 'side' 'cues' / minmax(0, 1fr);
    }
  }
  .preview {
    grid-area: preview;
  }
  .side {
    grid-area: side;
  }
  .cues {
    grid-area: cues;
  }
  .caption {
    padding: var(--space-2) var(--space-3);
  }
</style>
