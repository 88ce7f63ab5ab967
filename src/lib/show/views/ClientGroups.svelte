<!-- Which client groups a projector takes streams from (IDN-Hello 3.2). -->
<script lang="ts">
  import { confirm } from '$lib/ui/confirm.svelte';
  import type { ShowClient } from './show-client.svelte';

  const { show, id }: { show: ShowClient; id: number } = $props();

  let mask = $state<number>();
  let code = $state('');

  async function read(): Promise<void> {
    mask = await show.act((worker) => worker.groups(id));
  }

  async function write(): Promise<void> {
    const text = 'Streams from the groups that are not ticked will end, whoever sends them.';
    if (!(await confirm({ title: 'Set the client groups?', text, action: 'Set' }))) return;
    mask = (await show.act((worker) => worker.groups(id, mask, code))) ?? mask;
  }
</script>

<details ontoggle={({ currentTarget }) => currentTarget.open && read()}>
  <summary>Client groups that may stream</summary>
  {#if mask !== undefined}
    {@const shown = mask}
    <div class="groups">
      {#each { length: 16 }, group}
        <label>
          <input
            type="checkbox"
            aria-label="Group {group}"
            checked={Boolean((shown >> group) & 1)}
            onchange={() => (mask = shown ^ (1 << group))}
          />
          {group}
        </label>
      {/each}
    </div>
    <div class="row">
      <input
        class="grow"
        aria-label="Projector's code"
        placeholder="Its code, if it has one"
        maxlength="12"
        autocomplete="off"
        bind:value={code}
      />
      <button onclick={write}>Set</button>
    </div>
  {/if}
</details>

<style>
  .groups {
    display: grid;
    grid-template-columns: repeat(auto-fill, minmax(3rem, 1fr));
    gap: var(--space-2);
    margin-block: var(--space-2);
  }
</style>
