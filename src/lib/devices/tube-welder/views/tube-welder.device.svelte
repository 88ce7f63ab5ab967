<script lang="ts">
  import type { DeviceViewProps } from '$lib/instrument/views/connection.svelte';
  import Badge from '$lib/ui/Badge.svelte';
  import Panel from '$lib/ui/Panel.svelte';
  import type { WelderState } from '../driver';
  import { BOARD } from '../frames';
  import JogButton from './JogButton.svelte';

  const { connection, tab }: DeviceViewProps = $props();
  const losses = $derived(connection.own<WelderState>());
</script>

{#if connection.isOpen && losses}
  <div class="row">
    <Badge tone={losses.board ? 'error' : 'ok'}>Board link {losses.board ? 'lost' : 'up'}</Badge>
    <Badge tone={losses.laser ? 'error' : 'ok'}>Laser link {losses.laser ? 'lost' : 'up'}</Badge>
  </div>
{/if}
{#if tab === 'Motors'}
  <Panel title="Jog">
    <div class="columns">
      {#each [BOARD.x, BOARD.y] as motor (motor)}
        <div class="row">
          <JogButton {connection} {motor} isForwards={false} />
          <JogButton {connection} {motor} isForwards={true} />
        </div>
      {/each}
    </div>
    <p class="muted small">
      {connection.isArmed ? '' : 'Arm the device first.'} A motor runs only while you hold its button,
      with the pointer or the space bar.
    </p>
  </Panel>
{/if}
