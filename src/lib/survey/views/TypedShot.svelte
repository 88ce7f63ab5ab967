<script lang="ts">
  import { parseTyped } from '$lib/text/numbers';
  import type { SurveyClient } from './survey-client.svelte';

  const { client }: { client: SurveyClient } = $props();
  const LABELS = ['From', 'To', 'Length (m)', 'Azimuth (°)', 'Inclination (°)'];
  let texts = $state(LABELS.map(() => ''));

  /** An empty azimuth is that of a plumb. Any other that is no number is refused. */
  function figureOf(text: string, column: number): number {
    if (column === 2 && /^\s*(u|up|d|down)\s*$/i.test(text)) return /u/i.test(text) ? 90 : -90;
    return parseTyped(text) ?? (/^[\s-]*$/.test(text) ? NaN : Infinity);
  }

  async function onsubmit(event: SubmitEvent & { currentTarget: HTMLFormElement }): Promise<void> {
    event.preventDefault();
    const form = event.currentTarget;
    const [from, to, ...figures] = texts;
    const [distanceM, azimuthDeg, inclinationDeg] = figures.map(figureOf);
    const polar = { distanceM, azimuthDeg, inclinationDeg };
    if (!(await client.edit({ action: 'type', polar, from, to }))) return;
    texts = [to || from, '', '', '', ''];
    form.querySelectorAll('input')[1].focus();
  }
</script>

<details>
  <summary>Type a shot</summary>
  <form class="row" {onsubmit}>
    {#each LABELS as label, i (label)}
      <label class="field">
        {label}<input
          bind:value={texts[i]}
          inputmode={i < 2 ? 'text' : 'decimal'}
          autocomplete="off"
        />
      </label>
    {/each}
    <button>Add</button>
  </form>
  <p class="muted small">
    It goes at the end of the last trip. Without a To station it is a splay. A plumb is up, down or
    ±90, and needs no azimuth.
  </p>
</details>

<style>
  form {
    align-items: end;
    margin-block: var(--space-2);
  }
  input {
    width: 6rem;
  }
</style>
