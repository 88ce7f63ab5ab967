<script lang="ts">
  import Play from '@lucide/svelte/icons/play';
  import type { Remote } from 'comlink';
  import { messageOf } from '$lib/bytes/errors';
  import { counted } from '$lib/bytes/numbers';
  import { relayAddress } from '$lib/links/views/relay.svelte';
  import RelaySettings from '$lib/links/views/RelaySettings.svelte';
  import { answerTo } from '$lib/ui/answer.svelte';
  import Badge from '$lib/ui/Badge.svelte';
  import { confirm } from '$lib/ui/confirm.svelte';
  import { claimDrops } from '$lib/ui/drops';
  import Facts from '$lib/ui/Facts.svelte';
  import FileButton from '$lib/ui/FileButton.svelte';
  import Notice from '$lib/ui/Notice.svelte';
  import NumberInput from '$lib/ui/NumberInput.svelte';
  import Page from '$lib/ui/Page.svelte';
  import Panel from '$lib/ui/Panel.svelte';
  import SafetyNote from '$lib/ui/SafetyNote.svelte';
  import { onTrial } from '$lib/ui/trial';
  import type { Stage } from '../output/stage';
  import { SCAN_RATE } from '../timing';
  import BeamCanvas from './BeamCanvas.svelte';
  import type { ShowConsole } from './console.svelte';

  const { show }: { show: ShowConsole } = $props();

  let address = $state('');
  let pointsPerS = $state<number>(SCAN_RATE.usual);
  let failure = $state('');
  let isFinding = $state(false);
  let ticks = $state(0);

  const { source, projector, isArmed, isPlaying, problem } = $derived(show.state);
  const picture = answerTo(() => (void ticks, source && show.ask((stage) => stage.picture())));

  $effect(() => {
    const timer = isPlaying ? setInterval(() => ticks++, 40) : undefined;
    return () => clearInterval(timer);
  });
  $effect(() => claimDrops(open));
  onTrial(trySimulator);

  async function act(work: (stage: Remote<Stage>) => Promise<unknown>): Promise<void> {
    failure = '';
    await show.ask(work).catch((thrown: unknown) => (failure = messageOf(thrown)));
  }

  /** Plays the first show among the files, and returns the others. */
  async function open(files: File[]): Promise<File[]> {
    for (const file of files) {
      const isShow = await show.ask((stage) => stage.load(file)).catch(() => false);
      if (isShow) return files.filter((other) => other !== file);
    }
    return files;
  }

  async function pick(files: File[]): Promise<void> {
    const isRefused = (await open(files)).length > 0;
    failure = isRefused ? `${files[0].name} holds no ILDA frames. Inspect it to see why.` : '';
  }

  async function find(event: SubmitEvent): Promise<void> {
    event.preventDefault();
    isFinding = true;
    await act(async (stage) => stage.find(address, relayAddress()));
    isFinding = false;
  }

  function trySimulator(): Promise<void> {
    return act(async (stage) => {
      if (!source) await stage.loadSample();
      if (!projector) await stage.useSimulator();
    });
  }

  async function arm(): Promise<void> {
    const isAgreed = await confirm({
      title: `Arm ${projector?.name}?`,
      text: 'Play will emit laser light. Check that no beam can reach anyone. Escape stops at any time.',
      action: 'Arm',
    });
    if (isAgreed) await act((stage) => stage.arm());
  }
</script>

<Page title="Show" lead="Play an ILDA file to an IDN projector.">
  {#if failure || problem}<Notice tone="error">{failure || problem}</Notice>{/if}
  <div class="with-side">
    <Panel
      title={source ? `${source.name}, ${counted(source.frames, 'frame')}` : 'Drop a show here'}
    >
      {#snippet actions()}<FileButton label="Open a show" onfiles={pick} />{/snippet}
      <BeamCanvas label="The show" points={picture.value} />
    </Panel>
    <Panel title="Projector">
      {#snippet actions()}
        {#if projector}<Badge tone={isPlaying ? 'warning' : 'ok'}>
            {isPlaying ? 'Playing' : 'Dark'}
          </Badge>{/if}
      {/snippet}
      {#if projector}
        <Facts
          facts={[
            ['Name', projector.name],
            ['Address', projector.address],
            ['Through', projector.door],
          ]}
        />
        <fieldset disabled={isPlaying}>
          <label>
            Scan rate
            <NumberInput
              label="Scan rate"
              unit="points/s"
              {...SCAN_RATE}
              decimals={0}
              bind:value={pointsPerS}
            />
          </label>
        </fieldset>
        <div class="row">
          <button class:primary={!isArmed} disabled={isArmed} onclick={arm}>Arm</button>
          <button
            class:primary={isArmed}
            disabled={!isArmed || !source || isPlaying}
            onclick={() => act((stage) => stage.play(pointsPerS))}
          >
            <Play />Play
          </button>
          <button onclick={() => act((stage) => stage.disconnect())}>Disconnect</button>
        </div>
      {:else}
        <form class="row" onsubmit={find}>
          <input
            class="grow"
            aria-label="Projector address"
            placeholder="Its IP address"
            bind:value={address}
          />
          <button class="primary" disabled={isFinding}>{isFinding ? 'Finding…' : 'Find'}</button>
        </form>
        <button disabled={isFinding} onclick={trySimulator}>Try the simulator</button>
        <RelaySettings />
      {/if}
    </Panel>
  </div>
  <SafetyNote />
</Page>
