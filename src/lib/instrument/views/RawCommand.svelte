<script lang="ts">
  import { fromHex } from '$lib/bytes/hex';
  import { messageOf } from '$lib/text/errors';
  import Panel from '$lib/ui/Panel.svelte';
  import type { RawCommand } from '../protocol';
  import { describeEntry } from '../traffic';
  import { Attempt } from './attempt.svelte';
  import type { Connection } from './connection.svelte';
  import Outcome from './Outcome.svelte';

  const { connection, raw }: { connection: Connection; raw: RawCommand } = $props();
  const { protocol, isHarmless } = $derived(connection.device);

  let typed = $state('');
  const attempt = new Attempt();

  const draft = $derived.by(() => {
    if (typed.trim() === '')
      return { help: `${raw.hint}, in hex. Framing and checksum are added.` };
    try {
      const bytes = raw.frame(fromHex(typed));
      const { summary, text } = describeEntry(
        { kind: 'frame', direction: 'sent', bytes, isRead: false, timeMs: 0 },
        protocol,
      );
      return {
        bytes,
        summary,
        erases: protocol.effect(bytes) === 'erases',
        emits: protocol.effect(bytes) === 'emits',
        help: `${summary}: ${text}`,
      };
    } catch (thrown) {
      return { help: messageOf(thrown) };
    }
  });

  const needsArming = $derived(!connection.isArmed && (!isHarmless || draft.emits === true));

  function onsubmit(event: SubmitEvent): void {
    event.preventDefault();
    const { bytes, summary, erases = false } = draft;
    if (!bytes) return;
    const question = {
      title: 'Send it?',
      text: `"${summary}" erases or overwrites data.`,
      action: 'Send',
    };
    void attempt.run(
      () => connection.ask((worker) => worker.sendRaw(bytes, erases)),
      erases ? question : undefined,
    );
  }
</script>

<Panel title="Raw command">
  <form class="row" {onsubmit}>
    <input
      class="grow mono"
      aria-label="Raw command"
      autocomplete="off"
      spellcheck="false"
      placeholder={raw.example}
      bind:value={typed}
      oninput={() => attempt.clear()}
    />
    {#if !connection.isOpen}
      <button
        type="button"
        disabled={connection.isConnecting}
        onclick={() => connection.openUnidentified()}
      >
        Open the port anyway
      </button>
    {:else if needsArming}
      <button type="button" onclick={() => attempt.run(() => connection.arm())}>Arm to send</button>
    {/if}
    <button disabled={!connection.isOpen || needsArming || !draft.bytes || attempt.isBusy}>
      Send
    </button>
  </form>
  <Outcome {attempt} help={draft.help} />
</Panel>
