<!-- Always in view: the last shot, how good it was, and the link to the instrument. -->
<script lang="ts">
  import Unplug from '@lucide/svelte/icons/unplug';
  import { counted } from '$lib/text/numbers';
  import Badge from '$lib/ui/Badge.svelte';
  import { TONE_ICONS } from '$lib/ui/tone';
  import type { Overview } from '../worker/survey-worker';
  import type { Cavway } from './cavway.svelte';

  const { cavway, overview }: { cavway: Cavway; overview?: Overview } = $props();
  const { phase, name } = $derived(cavway);
  const shot = $derived(overview?.lastShot);
  const Icon = $derived(shot?.tone && TONE_ICONS[shot.tone]);
</script>

<div class="status" class:warning={shot?.tone === 'warning'}>
  <section class="shot" aria-label="Last shot">
    {#if shot}
      <p class="reading">
        <strong>{shot.title}</strong><span class="figures">{shot.figures}</span>
        <span class="next small">Next from <b>{overview?.current.name}</b></span>
      </p>
      <p class="quality small" title={shot.quality} style:color="var(--{shot.tone ?? 'muted'})">
        {#if Icon}<Icon size="1.1em" role="img" aria-label={shot.tone} />{/if}
        {shot.quality}
      </p>
    {:else}
      <p class="reading muted">The last shot appears here.</p>
    {/if}
  </section>
  <section class="link" aria-label="Link">
    <div class="state">
      {#if phase === 'connected'}
        {@const tone = cavway.state.silence ? 'warning' : name === 'Simulator' ? 'note' : 'ok'}
        <Badge {tone}>{cavway.state.silence ? 'No answer' : name}</Badge>
        <span class="small muted figures">{counted(cavway.state.newShots, 'new shot')}</span>
      {:else if phase === 'connecting'}
        <Badge>Connecting to {name}</Badge>
      {:else if phase === 'waiting'}
        <Badge tone="warning">Link lost</Badge>
      {:else}
        <Badge>Not connected</Badge>
      {/if}
    </div>
    {#if phase === 'connected'}
      <button class="leave" title="Disconnect" onclick={() => cavway.disconnect()}>
        <Unplug /><span>Disconnect</span>
      </button>
    {:else if phase === 'connecting'}
      <button onclick={() => cavway.disconnect()}>Cancel</button>
    {/if}
  </section>
  {#if phase === 'off' || phase === 'waiting'}
    <div class="ways">
      <button class="primary" onclick={() => cavway.connectByBluetooth()}>
        Connect by Bluetooth
      </button>
      <button onclick={() => cavway.connectByUsb()}>Connect by USB</button>
      <button onclick={() => cavway.trySimulator()}>Try the simulator</button>
    </div>
  {/if}
</div>

<style>
  .status {
    display: grid;
    grid-template-columns: minmax(0, 1fr) auto auto;
    align-items: center;
    padding: var(--space-1) var(--space-2);
    border-top: 1px solid var(--line);
    background: var(--surface);
  }
  .warning {
    background: var(--warning-soft);
    box-shadow: inset 0 3px var(--warning);
  }
  .shot {
    min-height: 2.75rem;
    align-content: center;
  }
  .reading {
    display: flex;
    align-items: baseline;
    gap: 0 var(--space-3);
    font-size: var(--text-large);
    white-space: pre;
  }
  strong,
  .next {
    min-width: 0;
    overflow: hidden;
    text-overflow: ellipsis;
  }
  .next {
    flex-shrink: 0.2;
  }
  .quality {
    display: -webkit-box;
    overflow: hidden;
    line-height: 1.25;
    -webkit-box-orient: vertical;
    -webkit-line-clamp: 2;
    line-clamp: 2;
  }
  .quality :global(svg) {
    vertical-align: -0.2em;
  }
  .link,
  .state,
  .ways {
    display: flex;
    align-items: center;
    gap: var(--space-2);
    margin-left: var(--space-2);
    white-space: nowrap;
  }
  @media (max-width: 60rem) {
    .reading {
      gap: var(--space-2);
      font-size: var(--text-body);
    }
    .state {
      flex-direction: column;
      align-items: end;
      gap: 0;
      margin: 0;
    }
    .ways {
      gap: var(--space-1);
      font-size: var(--text-small);
    }
    .ways button {
      padding: 0 var(--space-1);
      line-height: 1.15;
      white-space: normal;
    }
    .leave {
      min-width: var(--control);
      padding: 0;
    }
    .leave span {
      position: absolute;
      width: 1px;
      overflow: hidden;
      clip-path: inset(50%);
    }
  }
  @media (min-width: 40.01rem) and (max-width: 60rem) {
    .ways button {
      width: 5.5rem;
    }
  }
  @media (max-width: 40rem) {
    .status {
      grid-template-columns: minmax(0, 1fr) auto;
    }
    /* The reading has a line of its own, above its quality and the link. */
    .shot {
      display: grid;
      grid-area: 1 / 1 / 3 / 3;
      grid-template: subgrid / subgrid;
      align-items: center;
    }
    .reading,
    .ways {
      grid-column: 1 / 3;
    }
    .next {
      margin-left: auto;
    }
    .quality {
      -webkit-line-clamp: 3;
      line-clamp: 3;
    }
    .link {
      grid-area: 2 / 2;
    }
    .ways {
      margin: var(--space-1) 0 0;
    }
    .ways button {
      flex: auto;
    }
  }
</style>
