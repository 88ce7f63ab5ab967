// Each page is a static shell. What is on it exists only in a browser.
export const prerender = true;
export const ssr = false;
export const trailingSlash = 'always';
