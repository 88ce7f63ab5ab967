<!-- The whole scanhead at a glance. Only what it has reported is listed. -->
<script lang="ts">
  import type { DeviceViewProps } from '$lib/instrument/views/connection.svelte';
  import { counted, grouped } from '$lib/text/numbers';
  import Badge from '$lib/ui/Badge.svelte';
  import Empty from '$lib/ui/Empty.svelte';
  import Facts from '$lib/ui/Facts.svelte';
  import Notice from '$lib/ui/Notice.svelte';
  import Panel from '$lib/ui/Panel.svelte';
  import type { BackchannelState } from '../driver';
  import { AXES } from '../forward/axes';
  import { COMPONENTS, errorName, identity, rowId } from '../settings';
  import { LARGEST_MOVEMENT } from '../values';

  const { connection }: DeviceViewProps = $props();

  const own = $derived(connection.own<BackchannelState>());
  const readings = $derived(connection.state?.readings ?? {});
  const valueOf = (what: string, name: string): number | undefined =>
    readings[rowId(what, name)]?.value as number | undefined;
  const having = (names: readonly string[], columns: string[]): string[] =>
    names.filter((name) => columns.some((what) => valueOf(what, name) !== undefined));
  const components = $derived(having(COMPONENTS, ['temperature', 'error', 'hours']));
  const axes = $derived(having(AXES, ['movement', 'frameErrors']));
  const link = $derived(connection.isOpen ? own?.link : undefined);
</script>

{#snippet cell(what: string, name: string, show: (value: number) => string)}
  {@const value = valueOf(what, name)}
  {@const isStale = value !== undefined && readings[rowId(what, name)]?.isStale}
  <td class="number" class:muted={isStale}>
    {value === undefined ? '–' : show(value)}{#if isStale}&nbsp;<span class="small">
        stale
      </span>{/if}
  </td>
{/snippet}

{#if link === 'silent'}
  <Notice tone="warning">
    Nothing is coming. An idle scanhead may send nothing. Otherwise check its power, and that the
    adapter is on the BACK pair.
  </Notice>
{:else if link === 'outOfSync'}
  <Notice tone="warning">
    Out of sync: bytes are dropped until a synchronisation packet comes. If this lasts, check the
    baud rate, or swap the two wires.
  </Notice>
{/if}

{#if own}
  <div class="columns top" style:--column="26rem">
    <Panel title="Components">
      {#if components.length > 0}
        <table aria-label="Components">
          <thead>
            <tr>
              <th>Part</th><th class="number">°C</th><th class="number">Hours</th><th
                class="number"
              >
                State
              </th>
            </tr>
          </thead>
          <tbody>
            {#each components as name (name)}
              <tr class:faulty={valueOf('error', name)}>
                <td>{name}</td>
                {@render cell('temperature', name, (value) => grouped(value, 2))}
                {@render cell('hours', name, grouped)}
                {@render cell('error', name, errorName)}
              </tr>
            {/each}
          </tbody>
        </table>
      {:else}<p class="muted">
          No temperature, error or working hours have been reported yet.
        </p>{/if}
    </Panel>
    <div class="stack">
      <Panel title="Scanhead">
        {#snippet actions()}{#if link === 'inSync'}<Badge tone="ok">In sync</Badge>{/if}{/snippet}
        <Facts
          facts={[
            ...Object.entries(identity).map(
              ([id, { label }]) =>
                [label, String(readings[id]?.value ?? 'not reported yet')] as const,
            ),
            [
              'Packets',
              `${grouped(own.packets)}, ${grouped(own.unknownPackets)} of an unknown type`,
            ],
            [
              'Sync lost',
              `${counted(own.losses, 'time')}, ${counted(own.droppedBytes, 'byte')} dropped`,
            ],
          ]}
        />
      </Panel>
      <Panel title="Axes">
        {#if axes.length > 0}
          <table aria-label="Axes">
            <thead>
              <tr>
                <th>Axis</th>
                <th class="number">Last step</th>
                <th class="number">Travelled</th>
                <th class="number">Frame errors</th>
              </tr>
            </thead>
            <tbody>
              {#each AXES as name, axis (name)}
                {#if axes.includes(name)}
                  <tr class:faulty={valueOf('frameErrors', name)}>
                    <td>
                      {name}{#if link && own.isMoving[axis]}<span class="muted">, moving</span>{/if}
                    </td>
                    {@render cell(
                      'movement',
                      name,
                      (step) => (step === LARGEST_MOVEMENT ? '≥ ' : '') + grouped(step),
                    )}
                    {@render cell('movement', name, () => grouped(own.travelled[axis]))}
                    {@render cell('frameErrors', name, grouped)}
                  </tr>
                {/if}
              {/each}
            </tbody>
          </table>
          <p class="muted small">Steps are in counts. Frame errors are counted from power-up.</p>
        {:else}<p class="muted">No movement or frame errors have been reported yet.</p>{/if}
      </Panel>
      {#if own.debug.length > 0}
        <Panel title="Debug text, newest first">
          <div>
            {#each new Set(own.debug) as text (text)}<p class="mono">{text}</p>{/each}
          </div>
        </Panel>
      {/if}
    </div>
  </div>
{:else}
  <Panel>
    <Empty title="Listen to a scanhead">
      Wire an RS-485 adapter to the BACK pair and connect. Nothing is ever sent. To decode the
      forward channel, drop a logic-analyser capture on this page.
    </Empty>
  </Panel>
{/if}

<style>
  .top {
    align-items: start;
  }
  table {
    table-layout: fixed;
  }
  .faulty {
    background: var(--error-soft);
    font-weight: 620;
  }
</style>
