<script lang="ts" module>
  import { startSurveyWorker } from '$lib/app/workers/start';
  import { Cavway } from '$lib/survey/views/cavway.svelte';
  import { Sketching } from '$lib/survey/views/sketching.svelte';
  import { SurveyClient } from '$lib/survey/views/survey-client.svelte';
  import SurveyPage from '$lib/survey/views/SurveyPage.svelte';

  const client = new SurveyClient(startSurveyWorker);
  const [cavway, sketching] = [new Cavway(client), new Sketching(client)];
</script>

<SurveyPage {cavway} {sketching} />
