<script lang="ts" module>
  /** What the user has written, by device. It outlasts a visit to another tab. */
  const written = $state<Record<string, string>>({});
</script>

<script lang="ts">
  import Printer from '@lucide/svelte/icons/printer';
  import { answerTo } from '$lib/ui/answer.svelte';
  import { messageOf } from '$lib/text/errors';
  import Empty from '$lib/ui/Empty.svelte';
  import Facts from '$lib/ui/Facts.svelte';
  import Panel from '$lib/ui/Panel.svelte';
  import Printable from '$lib/ui/Printable.svelte';
  import { localTime } from '../clock';
  import { settingsOf } from '../device';
  import { showValue, type Setting } from '../settings';
  import { activeAlarms } from './alarms';
  import type { DeviceViewProps } from './connection.svelte';

  const { connection }: DeviceViewProps = $props();
  const { entry, device, state: live } = $derived(connection);

  const BLANKS = ['Technician', 'Site and machine'];
  const keyOf = (blank: string): string => `${entry.id}/${blank}`;
  const changeCount = $derived(live?.changes ?? 0);
  const changes = answerTo(() => (changeCount > 0 ? connection.ask((api) => api.changes()) : []));
  const alarmedAtMs = $derived(live?.alarmedAtMs ?? 0);
  const isOpen = $derived(connection.isOpen);
  const events = answerTo(() =>
    alarmedAtMs > 0 ? connection.ask((api) => api.alarmEvents()) : [],
  );
  // A new alarm may have added to the device's own record.
  const history = answerTo(() =>
    isOpen && alarmedAtMs >= 0 ? readHistory() : ['Not read: the device is not connected.'],
  );
  const alarms = $derived(activeAlarms(device, live));
  const alarmRows = $derived(settingsOf(device).filter(([, { isAlarm }]) => isAlarm));
  const unread = $derived(
    alarmRows.filter(([id]) => live?.readings[id]?.isStale !== false).map(([, row]) => row.label),
  );
  const groups = $derived(
    device.groups
      .filter(({ style }) => !style)
      .map((group) => ({ title: group.title, settings: settingsOf({ groups: [group] }) }))
      .filter(({ settings }) => settings.length > 0),
  );
  const source = $derived(
    live?.faults ? 'The simulator' : live?.replay ? 'A replayed log' : 'The device',
  );

  async function readHistory(): Promise<string[]> {
    try {
      const lines = await connection.ask((api) => api.history());
      return lines?.length
        ? lines
        : [
            lines
              ? 'The device has recorded no fault.'
              : 'The device gives no record of its own on this line.',
          ];
    } catch (thrown) {
      return [`Not read: ${messageOf(thrown)}`];
    }
  }

  function shown(id: string, setting: Setting): string {
    const { value, isStale, isMissing, isInvalid } = live?.readings[id] ?? {};
    if (isInvalid) return 'not valid';
    if (value === undefined) return isMissing ? 'not available' : 'not read';
    return showValue(setting, value) + (isStale ? ' (stale)' : '');
  }
</script>

{#if !live}
  <Panel>
    <Empty title="Nothing to report yet">
      Connect first. The report holds every reading and every change that you make.
    </Empty>
  </Panel>
{:else}
  <div class="with-side">
    <Panel>
      <Printable label="Service report">
        <h2>Service report: {entry.name}</h2>
        <div class="facts">
          <Facts
            facts={[
              ['Date', localTime(Date.now())],
              ...BLANKS.map((blank) => [blank, written[keyOf(blank)] || '–'] as const),
              ['Read from', source],
              ...(device.isHarmless
                ? []
                : [['Condition', `${live.condition.state}. ${live.condition.reason}`] as const]),
              ...(live.caveat ? [['Readings are unchecked', live.caveat] as const] : []),
              ...live.identity,
            ]}
          />
        </div>
        {#if written[keyOf('Notes')]}<h3>Notes</h3>
          <p class="notes">{written[keyOf('Notes')]}</p>{/if}
        {#if alarmRows.length > 0}
          <h3>Alarms</h3>
          <ul>
            {#each alarms as alarm (alarm)}<li>{alarm}</li>{/each}
            {#if unread.length > 0}
              <li>Some alarms were not read: {unread.join(', ')}.</li>
            {:else if alarms.length === 0}<li>None</li>{/if}
          </ul>
          <h3>Fault history</h3>
          <ul>
            {#each history.value ?? ['Reading…'] as line, i (i)}<li>{line}</li>{/each}
            {#each events.value ?? [] as { timeMs, text }, i (i)}
              <li>{localTime(timeMs)} {text} (seen while connected)</li>
            {/each}
          </ul>
        {/if}
        <h3>Changes and commands</h3>
        <ul>
          {#each changes.value ?? [] as { timeMs, text }, i (i)}
            <li>{localTime(timeMs).slice(11)} {text}</li>
          {:else}<li>None</li>{/each}
        </ul>
        <div class="groups">
          {#each groups as { title, settings }, i (i)}
            <table>
              <caption>{title}</caption>
              <tbody>
                {#each settings as [id, setting] (id)}
                  <tr>
                    <th scope="row">{setting.label}</th><td class="number">{shown(id, setting)}</td>
                  </tr>
                {/each}
              </tbody>
            </table>
          {/each}
        </div>
      </Printable>
    </Panel>
    <Panel title="Fill in and print">
      {#each BLANKS as blank (blank)}
        <label class="field">{blank}<input bind:value={written[keyOf(blank)]} /></label>
      {/each}
      <label class="field">
        Notes<textarea rows="5" bind:value={written[keyOf('Notes')]}></textarea>
      </label>
      <button class="primary" onclick={() => print()}><Printer />Print or save as PDF</button>
    </Panel>
  </div>
{/if}

<style>
  .facts {
    max-width: 34rem;
  }
  .notes {
    white-space: pre-wrap;
  }
  .groups {
    columns: 19rem;
    column-gap: var(--space-5);
  }
  table {
    margin-bottom: var(--space-4);
    break-inside: avoid;
  }
  caption {
    font-weight: 620;
    text-align: left;
  }
  th {
    padding-left: 0;
    color: var(--muted);
    font-weight: 400;
  }
  td {
    overflow-wrap: anywhere;
  }
</style>
