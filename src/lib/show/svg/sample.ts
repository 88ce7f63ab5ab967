/** A sun that sets behind two hills, under a lamp that is used three times. One element a line. */
export const SAMPLE_SVG = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 200 200">
<style>.hill { fill: black; stroke: springgreen } .hill.far { stroke: hsl(200 100% 50%) }</style>
<linearGradient id="glow" x2="0" y2="1"><stop stop-color="yellow"/><stop offset="1" stop-color="red"/></linearGradient>
<symbol id="star" viewBox="-10 -10 20 20"><path d="M0-9L2-2 9 0 2 2 0 9-2 2-9 0-2-2Z" fill="white"/></symbol>
<rect width="100%" height="100%" fill="black"/>
<circle cx="110" cy="105" r="48" fill="url(#glow)"/>
<path class="hill far" d="M70 210Q150 60 230 170V210Z"/>
<path class="hill" d="M-20 160Q50 70 150 210H-20Z"/>
<use href="#star" x="15" y="25" width="30" height="30"/>
<use href="#star" x="70" y="10" width="18" height="18"/>
<use href="#star" x="160" y="25" width="24" height="24"/>
</svg>
`;
