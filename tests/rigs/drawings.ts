// Drawings with one trap each. The browser test holds them against Chromium's own painting.
export const svgOf = (inner, root = 'viewBox="0 0 100 100"') =>
  `<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" ${root}>${inner}</svg>`;

const SQUARE = '<rect x="10" y="10" width="80" height="80" fill="none" stroke="#0f0"/>';

export const DRAWINGS = {
  invisible: `${SQUARE}<path d="M10 10L90 90" stroke="#f00" stroke-opacity="0"/><circle cx="50" cy="50" r="30" fill="#fff" fill-opacity="0"/><path d="M90 10L10 90" stroke="transparent"/><g visibility="hidden"><circle cx="30" cy="30" r="9" fill="red"/><circle cx="70" cy="30" r="9" fill="red" visibility="visible"/></g><g style="opacity:0%"><path d="M0 50H99" stroke="red"/></g><path d="M50 0V99" stroke="red" stroke-width="0"/>`,
  offPage: `${SQUARE}<path d="M900 900h40v40z" fill="#f00"/><circle cx="100" cy="50" r="30" fill="none" stroke="red"/><path d="M-50 95H150" stroke="blue"/>`,
  symbol: `<symbol id="s" viewBox="0 0 1000 1000"><circle cx="500" cy="500" r="480" fill="none" stroke="currentColor" stroke-width="25"/></symbol>${SQUARE}<use xlink:href="#s" x="30" y="30" width="40" height="60" color="red"/><svg x="12" y="12" width="30" height="20" viewBox="0 0 10 10" preserveAspectRatio="xMinYMax slice"><path d="M0 0L10 10M0 9H20" stroke="cyan" stroke-width=".3"/></svg>`,
  colours: [
    'url(#g)',
    'darkred',
    'hsl(240,100%,50%)',
    '#005000',
    'rgb(100% 50% 0 / 70%)',
    'oklch(0.7 0.15 150)',
    'hwb(300 0% 0%)',
    'color-mix(in srgb, red 25%, blue)',
    'var(--no, Gold)',
  ]
    .map(
      (fill, i) =>
        `<rect x="${8 + 30 * (i % 3)}" y="${8 + 30 * Math.floor(i / 3)}" width="22" height="22" style="fill:${fill}"/>`,
    )
    .join('')
    .concat(
      '<linearGradient id="g"><stop stop-color="#f00"/><stop offset="1" stop-color="#0c0"/></linearGradient>',
    ),
  css: '<style>/* ink */ .a{fill:none;stroke:#f00} g path{fill:none;stroke:#00f} #b{stroke:lime} path.c.c{stroke:red} path:last-child{stroke:yellow!important} @media print{.a{display:none}} .t{transform:rotate(45deg);transform-box:fill-box;transform-origin:center}</style><circle class="a" cx="50" cy="50" r="30" stroke="white"/><g><path d="M0 90H100"/><path id="b" class="c" d="M0 95H100"/><path d="M0 5H100" style="stroke:red"/></g><rect class="a t" x="40" y="40" width="20" height="20"/>',
  background:
    '<rect width="100%" height="100%" fill="#000"/><circle cx="50%" cy="50%" r="20" fill="none" stroke="#f00"/><rect x="5" y="5" width="30" height="20" fill="blue"/><circle cx="35" cy="15" r="7"/>',
  occlusion:
    '<circle cx="40" cy="50" r="25" fill="#000" stroke="#f00"/><circle cx="60" cy="50" r="25" fill="#000" stroke="#0f0"/><path d="M0 12H100" stroke="red"/><path d="M10 4h40v16h-40zM20 8h20v8h-20z" fill-rule="evenodd" fill="blue"/><circle cx="30" cy="88" r="9" fill="cyan"/><circle cx="40" cy="88" r="9" fill="cyan"/>',
  clip: '<clipPath id="c"><rect width="100" height="50"/></clipPath><clipPath id="d" clipPathUnits="objectBoundingBox"><circle cx=".5" cy=".5" r=".55"/></clipPath><g clip-path="url(#c)"><circle cx="50" cy="50" r="40" fill="none" stroke="#f00"/></g><rect x="30" y="60" width="40" height="30" fill="lime" clip-path="url(#d)"/>',
  prefixes:
    '<clipPath id="c"><rect width="100" height="50"/><g><rect width="50" height="100"/></g></clipPath><circle cx="50" cy="50" r="30" fill="red" style="-webkit-clip-path:url(#c)"/><circle cx="40" cy="160" r="20" fill="blue" style="-webkit-transform:scale(.5)"/><circle cx="80" cy="80" r="9" fill="red" style="-webkit-opacity:0"/>',
  passedOver:
    '<style>@media not print{#a{fill:lime}} @media (prefers-reduced-motion:no-preference){#b{fill:blue}}</style><style type="text/less">circle{display:none}</style><clipPath id="c" display="none"/><g fill="red" font-size="4"><circle id="a" cx="25" cy="25" r="2em" font-size="150%" clip-path="url(#c)"/><circle id="b" cx="75" cy="25" r="2em" style="font:bold 8px serif"/><circle cx="25" cy="75" r="9" display="none" style="display:nope"/><path d="M60 60H90" stroke="red" marker="url(#m)"/></g>',
  paths:
    '<g fill="none" stroke="#f0f" transform="translate(50 50) rotate(20) skewX(10) scale(.8)"><path d="M-40-30q20-30 40 0t40 0M-40 0c0-30 40 30 40 0s30-20 40 0a20 10 30 1 1-30 20z"/><rect x="-45" y="20" width="30" height="25" rx="6"/></g><path d="M5 95H95" stroke="white" stroke-dasharray="12 8" stroke-dashoffset="3"/><polygon points="15,2 22,24 4,10 26,10 8,24" fill="yellow"/>',
};
