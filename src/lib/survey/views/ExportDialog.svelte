<script lang="ts">
  import Printer from '@lucide/svelte/icons/printer';
  import { messageOf } from '$lib/text/errors';
  import Dialog from '$lib/ui/Dialog.svelte';
  import { download } from '$lib/ui/download';
  import Notice from '$lib/ui/Notice.svelte';
  import { fileNameOf, SCALES, TARGETS, type Sheet } from '../files/common/targets';
  import { printPages } from './print';
  import type { SurveyClient } from './survey-client.svelte';

  interface Props {
    client: SurveyClient;
    name: string;
    hasFixes: boolean;
    onclose: () => void;
  }
  const { client, name, hasFixes, onclose }: Props = $props();
  let isWithoutPlace = $state(false);
  let view = $state<Sheet['view']>('plan');
  let scale = $state(0);
  let warnings = $state.raw<string[]>([]);

  async function save(extension: string): Promise<void> {
    try {
      const written = await client.call((worker) =>
        worker.export(extension, { view, scale: scale || undefined, isWithoutPlace }),
      );
      download(fileNameOf(name, extension), written.content);
      warnings = written.warnings;
    } catch (thrown) {
      warnings = [messageOf(thrown)];
    }
  }

  async function print(): Promise<void> {
    try {
      const written = await client.call((worker) =>
        worker.pages({ view, scale: scale || undefined }),
      );
      warnings = written.warnings;
      await printPages(written.pages);
    } catch (thrown) {
      warnings = [messageOf(thrown)];
    }
  }
</script>

<Dialog title="Export {name}" {onclose}>
  {#if hasFixes}
    <label>
      <input type="checkbox" bind:checked={isWithoutPlace} />Leave out where the cave is
    </label>
  {/if}
  <div class="columns" style:--column="8.5rem">
    {#each Object.entries(TARGETS) as [extension, label] (extension)}
      <button onclick={() => save(extension)}>{label} (.{extension})</button>
    {/each}
  </div>
  <div class="row">
    Drawings show
    <select aria-label="View for SVG" bind:value={view}>
      <option value="plan">the plan</option>
      <option value="extended">the extended elevation</option>
    </select>
    <select aria-label="Scale for SVG" bind:value={scale}>
      <option value={0}>at a scale that fits</option>
      {#each SCALES as each (each)}<option value={each}>at 1:{each}</option>{/each}
    </select>
  </div>
  {#each warnings as warning (warning)}<Notice tone="warning">{warning}</Notice>{/each}
  {#snippet actions()}
    <button onclick={print}><Printer />Print</button>
    <button onclick={onclose}>Close</button>
  {/snippet}
</Dialog>
