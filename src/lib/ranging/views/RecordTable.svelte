<!-- The records of one type, in one pass or in the whole file. -->
<script lang="ts">
  import type { FormatViewProps } from '$lib/inspection/view';
  import { grouped } from '$lib/text/numbers';
  import { answerTo } from '$lib/ui/answer.svelte';
  import DataTable from '$lib/ui/DataTable.svelte';
  import Panel from '$lib/ui/Panel.svelte';
  import type { Column } from '$lib/ui/table';
  import type { CrdQueries } from '../inspect/crd-queries';
  import { RECORD_TYPES } from '../records/records';

  const {
    ask,
    pass,
    reveal,
  }: Pick<FormatViewProps<CrdQueries>, 'ask' | 'reveal'> & { pass?: number } = $props();

  let isWholeFile = $state(false);
  let chosen = $state<string>();
  let widest = $state<Record<string, number>>({});
  const scope = $derived(isWholeFile ? undefined : pass);
  const answer = answerTo(() => ask.recordCounts(scope));
  const counts = $derived(answer.value ?? {});
  const present = $derived(RECORD_TYPES.filter(({ id }) => counts[id]));
  const type = $derived(
    [chosen, '10', '11'].flatMap((wanted) => present.filter(({ id }) => id === wanted)).at(0) ??
      present.at(0),
  );

  const columns = $derived.by((): Column[] => {
    const line = { label: 'Line', width: 8, isNumber: true };
    if (!type || type.isFreeText) return [line, { label: 'Text', width: 80, grows: true }];
    return [
      line,
      ...type.fields.map(({ label, unit, kind, codes }, i) => {
        const heading = unit ? `${label} (${unit})` : label;
        return {
          label: heading,
          width: Math.max(heading.length * 0.85, widest[`${type.id} ${i + 1}`] ?? 0),
          isNumber: kind !== 'text' && !codes,
        };
      }),
    ];
  });

  async function rows(first: number, count: number): Promise<string[][]> {
    const id = type?.id ?? '';
    const records = await ask.records(scope, id, first, count);
    for (const record of records) {
      record.forEach(
        ({ length }, i) =>
          (widest[`${id} ${i}`] = Math.max(widest[`${id} ${i}`] ?? 0, Math.min(length, 44))),
      );
    }
    return records;
  }
</script>

{#if type}
  <Panel flush>
    {#snippet actions()}
      <select
        aria-label="Record type"
        value={type.id}
        onchange={(event) => (chosen = event.currentTarget.value)}
      >
        {#each present as { id, title } (id)}<option value={id}>
            {id}
            {title} ({grouped(counts[id])})
          </option>{/each}
      </select>
      {#if pass !== undefined}<label>
          <input type="checkbox" bind:checked={isWholeFile} />All passes
        </label>{/if}
    {/snippet}
    {#key `${scope} ${type.id}`}
      <DataTable label="Records" {columns} count={counts[type.id]} {rows}>
        {#snippet cell(record, column)}
          {#if column === 0}<button
              class="link"
              tabindex="-1"
              onclick={() => reveal({ line: Number(record[0]) })}
            >
              {record[0]}
            </button>{:else}{record[column]}{/if}
        {/snippet}
      </DataTable>
    {/key}
  </Panel>
{/if}
