<!-- Runs a motor only while it is held, by pointer or by key. -->
<script lang="ts">
  import { onDestroy } from 'svelte';
  import type { Connection } from '$lib/instrument/views/connection.svelte';
  import { tellFailure } from '$lib/ui/messages.svelte';
  import type { WelderTasks } from '../driver';

  interface Props {
    connection: Connection;
    motor: number;
    isForwards: boolean;
  }
  const { connection, motor, isForwards }: Props = $props();

  const BEAT_MS = 100;
  const KEYS = [' ', 'Enter'];
  const tasks = $derived(connection.tasks<WelderTasks>());
  let beat = $state<ReturnType<typeof setInterval>>();

  function press(): void {
    if (beat !== undefined) return;
    const own = (beat = setInterval(() => tasks.hold().catch(release), BEAT_MS));
    tasks
      .jog(motor, isForwards)
      .catch(tellFailure)
      .finally(() => {
        clearInterval(own);
        if (beat === own) beat = undefined;
      });
  }

  function release(): void {
    if (beat === undefined) return;
    clearInterval(beat);
    beat = undefined;
    tasks.release().catch(tellFailure);
  }

  onDestroy(release);
</script>

<svelte:window onblur={release} onpointerup={release} onpointercancel={release} />
<svelte:document onvisibilitychange={release} />

<button
  disabled={!connection.isArmed}
  aria-pressed={beat !== undefined}
  onpointerdown={({ button }) => button === 0 && press()}
  onpointerleave={release}
  onkeydown={({ key, repeat }) => KEYS.includes(key) && !repeat && press()}
  onkeyup={release}
  onblur={release}
  oncontextmenu={(event) => event.preventDefault()}
>
  {'XY'[motor]}
  {isForwards ? 'forwards' : 'backwards'}
</button>

<style>
  button {
    flex: 1;
    min-height: calc(var(--control) * 1.6);
    touch-action: none;
    user-select: none;
  }
</style>
