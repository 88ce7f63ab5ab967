<script lang="ts">
  import { messageOf } from '$lib/text/errors';
  import Notice from '$lib/ui/Notice.svelte';
  import { typedPosition } from '../pass/sites';
  import { rememberSites } from '../pass/remembered-sites';

  interface Props {
    /** Without it, the pad is typed too. */
    pad?: string;
    isTyped?: boolean;
    reread(): void;
  }
  const { pad, isTyped = false, reread }: Props = $props();

  const LABELS = ['X (m) or latitude (°)', 'Y (m) or longitude (°)', 'Z (m) or height (m)'];

  const texts = $state(['', '', '']);
  let typedPad = $state('');
  let problem = $state('');

  async function store(isForgotten: boolean): Promise<void> {
    try {
      const which = (pad ?? typedPad).trim();
      if (!/^\d{4}$/.test(which)) throw new Error('A pad is four digits.');
      await rememberSites({ [which]: { typedM: isForgotten ? undefined : typedPosition(texts) } });
      reread();
    } catch (thrown) {
      problem = messageOf(thrown);
    }
  }
</script>

<details>
  <summary>Type {pad ? `the place of pad ${pad}` : "a station's place"}</summary>
  <div class="stack">
    <p class="muted small">
      Of the telescope itself, with the height above the ellipsoid. It is remembered, and goes
      before any SINEX file.
    </p>
    {#if !pad}<label class="field">
        Pad<input inputmode="numeric" bind:value={typedPad} />
      </label>{/if}
    {#each LABELS as label, i (label)}
      <label class="field">{label}<input inputmode="decimal" bind:value={texts[i]} /></label>
    {/each}
    {#if problem}<Notice tone="error">{problem}</Notice>{/if}
    <div class="row">
      <button onclick={() => store(false)}>Use this place</button>
      {#if isTyped}<button class="quiet" onclick={() => store(true)}>
          Forget the typed place
        </button>{/if}
    </div>
  </div>
</details>
