<!-- All that can be set for one projector and its source. -->
<script lang="ts" module>
  export type SettingsTab = 'source' | 'picture' | 'colour' | 'zones' | 'dmx' | 'link';
</script>

<script lang="ts">
  import Details from '$lib/ui/Details.svelte';
  import { tell } from '$lib/ui/messages.svelte';
  import Notice from '$lib/ui/Notice.svelte';
  import Tabs from '$lib/ui/Tabs.svelte';
  import type { OutputState } from '../output/output';
  import type { Preview } from '../output/preview';
  import {
    BEAM_SETTINGS,
    GUARD_SETTINGS,
    STREAM_SETTINGS,
    TIMELINE_SETTINGS,
  } from '../output/settings';
  import type { Polygon, Zone } from '../output/zones';
  import { GEOMETRY_SETTINGS } from '../picture/geometry';
  import { checked, type Values } from '../picture/parameters';
  import { TRANSPORT_PARAMETERS } from '../picture/timing';
  import ClientGroups from './ClientGroups.svelte';
  import DiodeCurves from './DiodeCurves.svelte';
  import Faders from './Faders.svelte';
  import ParameterFields from './ParameterFields.svelte';
  import type { ShowClient } from './show-client.svelte';
  import ZoneList from './ZoneList.svelte';

  interface Props {
    show: ShowClient;
    output: OutputState;
    preview?: Preview;
    tab: SettingsTab;
    /** The corners so far of a zone that is being drawn. */
    draft?: Polygon;
    showsPath: boolean;
    onexport: () => void;
  }
  let {
    show,
    output,
    preview,
    tab = $bindable(),
    draft = $bindable(),
    showsPath = $bindable(),
    onexport,
  }: Props = $props();

  const { id, source, settings, zones, projector, isPlaying } = $derived(output);
  const parameters = $derived(
    Object.fromEntries(
      Object.entries(source.parameters).filter(([name]) => !(name in TRANSPORT_PARAMETERS)),
    ),
  );

  const setValues = (change: Values): unknown => show.act((worker) => worker.setValues(id, change));
  const setSettings = (change: Values): unknown =>
    show.act((worker) => worker.setSettings(id, change));
  const setZones = (changed: Zone[]): unknown =>
    show.act((worker) => worker.setZones(id, changed, zones.length));
  const showPattern = (): unknown =>
    show.act((worker) => worker.choose([id], { kind: 'pattern', values: { pattern: 'diodes' } }));

  function removeZone(index: number): void {
    const [own, zone] = [id, zones[index]];
    setZones(zones.toSpliced(index, 1));
    tell('warning', `Zone ${index + 1} is gone, and light can go there again.`, {
      label: 'Undo',
      run: () => show.act((worker) => worker.setZones(own, [zone], 0)),
    });
  }
</script>

<Tabs
  label="Settings"
  bind:selected={tab}
  tabs={[
    { id: 'source', label: 'Source' },
    { id: 'picture', label: 'Picture' },
    { id: 'colour', label: 'Colour' },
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
      <p class="muted">Open an ILDA, IDN or SVG file, or choose a generator.</p>
    {:else if source.kind === 'timeline'}
      <p class="muted">
        This projector follows its track. Take a cue or choose a source to leave it.
      </p>
    {/if}
    {#key `${id}/${source.starts}`}
      <ParameterFields {parameters} values={source.values} onchange={setValues} />
    {/key}
    {#each preview?.advice ?? [] as text, i (i)}<p class="muted small">{text}</p>{/each}
    <div class="row wide">
      <label><input type="checkbox" bind:checked={showsPath} />Show points and travel</label>
      <label>
        <input
          type="checkbox"
          disabled={isPlaying || source.kind === 'timeline'}
          checked={output.isRehearsing}
          onchange={({ currentTarget: { checked } }) =>
            show.act((worker) => worker.rehearse(id, checked))}
        />Moving preview
      </label>
      <button disabled={source.kind === 'none' || source.kind === 'timeline'} onclick={onexport}>
        Export…
      </button>
    </div>
  {:else if tab === 'picture'}
    <ParameterFields
      parameters={{ ...BEAM_SETTINGS, ...GEOMETRY_SETTINGS }}
      values={settings}
      onchange={setSettings}
    />
    <div class="row">
      <button onclick={() => setSettings(checked(GEOMETRY_SETTINGS))}>Reset the geometry</button>
    </div>
  {:else if tab === 'colour'}
    <DiodeCurves diodes={settings} onchange={setSettings} onpattern={showPattern} />
  {:else if tab === 'zones'}
    <ZoneList {zones} bind:draft onchange={setZones} onremove={removeZone} />
    <p class="muted small">
      Light that stays on one small area is blanked after this time, and so is light that keeps
      coming back to it for over a fifth of the time. The first two points after a jump count for
      less, since the mirrors are still on their way.
    </p>
    <ParameterFields parameters={GUARD_SETTINGS} values={settings} onchange={setSettings} />
  {:else if tab === 'dmx'}
    <Faders {show} {output} levels={preview?.levels} />
  {:else}
    <ParameterFields parameters={TIMELINE_SETTINGS} values={settings} onchange={setSettings} />
    <fieldset disabled={isPlaying}>
      <ParameterFields parameters={STREAM_SETTINGS} values={settings} onchange={setSettings} />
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
        <button onclick={() => show.act((worker) => worker.abort(id))}>Abort the session</button>
      </div>
    {/if}
  {/if}
</Tabs>
