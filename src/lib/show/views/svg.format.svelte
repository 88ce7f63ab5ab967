<script lang="ts">
  import Projector from '@lucide/svelte/icons/projector';
  import { resolve } from '$app/paths';
  import type { FormatViewProps } from '$lib/inspection/view';
  import { counted } from '$lib/text/numbers';
  import { answerTo } from '$lib/ui/answer.svelte';
  import { download, withExtension } from '$lib/ui/download';
  import { carry } from '$lib/ui/drops';
  import { tellFailure, tellWarnings } from '$lib/ui/messages.svelte';
  import Panel from '$lib/ui/Panel.svelte';
  import { SVG_CONVERSION } from '../inspect/options';
  import type { SvgQueries } from '../inspect/svg';
  import { checked } from '../picture/parameters';
  import BeamCanvas from './BeamCanvas.svelte';
  import ParameterFields from './ParameterFields.svelte';
  import ScannerCheck from './ScannerCheck.svelte';

  const { ask, file, report, alike }: FormatViewProps<SvgQueries> = $props();

  let values = $state.raw(checked(SVG_CONVERSION));
  let showsPath = $state(false);
  let isJoined = $state(true);
  const files = $derived(isJoined && alike.length > 1 ? [...alike] : [file]);
  const picture = answerTo(() => ask.picture(values));

  async function save(extension: 'ild' | 'idn'): Promise<void> {
    const { content, warnings } = await ask.write(
      files,
      values,
      extension === 'ild' ? {} : undefined,
    );
    download(withExtension(file.name, extension), content);
    tellWarnings('The show is saved, with warnings:', warnings);
  }
</script>

{#if report.summary.paths}
  <div class="with-side" style:--side="28rem">
    <Panel flush>
      <BeamCanvas
        label="The drawing as a projector would draw it"
        points={picture.value}
        look={{ showPoints: showsPath, showTravel: showsPath }}
      />
    </Panel>
    <Panel title="As a laser show">
      {#if alike.length > 1}
        <label>
          <input type="checkbox" bind:checked={isJoined} />All {counted(alike.length, 'drawing')} as its
          frames, by name
        </label>
      {/if}
      <div class="row">
        <button onclick={() => save('ild').catch(tellFailure)}>Save as ILDA</button>
        <button onclick={() => save('idn').catch(tellFailure)}>Save as IDN</button>
        <a class="button" href={resolve('/show')} onclick={() => carry(...files)}>
          <Projector />Send to a projector
        </a>
      </div>
      <label><input type="checkbox" bind:checked={showsPath} />Show points and travel</label>
      <ParameterFields
        parameters={SVG_CONVERSION}
        {values}
        onchange={(change) => (values = checked(SVG_CONVERSION, { ...values, ...change }))}
      />
    </Panel>
  </div>
  <ScannerCheck
    check={(scanner) => ask.scannerCheck(values, scanner)}
    nameOf={() => 'this drawing'}
    ongo={() => (showsPath = true)}
  />
{/if}
