<script lang="ts">
  import { onMount } from 'svelte';
  import { Attempt } from '$lib/instrument/views/attempt.svelte';
  import type { DeviceViewProps } from '$lib/instrument/views/connection.svelte';
  import Outcome from '$lib/instrument/views/Outcome.svelte';
  import { latin1 } from '$lib/text/encoding';
  import { grouped } from '$lib/text/numbers';
  import Facts from '$lib/ui/Facts.svelte';
  import Panel from '$lib/ui/Panel.svelte';
  import type { MarkerTasks } from '../driver';
  import { MESSAGE_EXTENSIONS, messageFile } from '../model/names';

  const { connection }: DeviceViewProps = $props();
  const tasks = $derived(connection.tasks<MarkerTasks>());

  const attempt = new Attempt();
  let names = $state.raw<string[]>([]);
  let picture = $state('');
  const present = $derived(String(connection.state?.readings.message?.value ?? ''));

  function count(id: string): string {
    const { value, isStale } = connection.state?.readings[id] ?? {};
    return typeof value === 'number' ? grouped(value) + (isStale ? ' (stale)' : '') : '–';
  }

  // As an image, and from an address with no origin, the marker's SVG can run and fetch nothing.
  async function draw(): Promise<void> {
    picture = `data:image/svg+xml;base64,${btoa(latin1(await tasks.preview()))}`;
  }

  async function choose(list: HTMLSelectElement): Promise<void> {
    const name = list.value;
    list.value = '';
    picture = '';
    await connection.ask<unknown>((worker) => worker.write('message', name, false));
  }

  onMount(() => {
    if (!connection.state?.replay)
      void attempt.run(async () => void (names = await tasks.list(MESSAGE_EXTENSIONS)));
  });
</script>

<Panel title={present ? `Message: ${messageFile(present)}` : 'No message'}>
  <Facts
    headline
    facts={[
      ['Parts since start', count('marks')],
      ['Of them good', count('goodMarks')],
      ['Parts in all', count('totalMarks')],
    ]}
  />
  <div class="row">
    <select
      aria-label="Choose a message"
      disabled={attempt.isBusy}
      onchange={({ currentTarget }) => attempt.run(() => choose(currentTarget))}
    >
      <option value="" hidden>Choose a message…</option>
      {#each names as name (name)}<option>{name}</option>{/each}
    </select>
    <button disabled={attempt.isBusy} onclick={() => attempt.run(draw)}>Show a preview</button>
  </div>
  {#if picture}
    <img
      src={picture}
      alt="The message, as the marker draws it"
      onerror={() =>
        (attempt.problem = "The marker's preview is no picture that a browser can show.")}
    />
  {/if}
  <Outcome {attempt} />
</Panel>

<style>
  img {
    width: 100%;
    max-width: 28rem;
    height: 14rem;
    border: 1px solid var(--line);
    border-radius: var(--radius);
    /* The marker draws in black, so it needs the theme's lightest colour behind it. */
    background: light-dark(var(--surface), var(--text));
    object-fit: contain;
  }
</style>
