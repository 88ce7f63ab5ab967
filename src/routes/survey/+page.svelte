<script lang="ts" module>
  import { startSurveyWorker } from '$lib/app/workers/start';
  import { Cavway } from '$lib/survey/views/cavway.svelte';
  import { SurveyClient } from '$lib/survey/views/survey-client.svelte';
  import SurveyPage from '$lib/survey/views/SurveyPage.svelte';

  const cavway = new Cavway(new SurveyClient(startSurveyWorker));
</script>

<SurveyPage {cavway} />
