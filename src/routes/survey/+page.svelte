<script lang="ts" module>
  import { startSurveyWorker } from '$lib/app/workers';
  import { Cavway } from '$lib/survey/views/cavway.svelte';
  import SurveyPage from '$lib/survey/views/SurveyPage.svelte';

  const cavway = new Cavway(startSurveyWorker);
</script>

<SurveyPage {cavway} />
