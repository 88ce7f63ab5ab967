// The Hershey fonts, drawn by Dr A. V. Hershey at the US National Bureau of Standards. The format of
// their data is by James Hurt of Cognition, Inc.; this JSON form comes from the package hersheytext.
import { futural, futuram, scripts, timesr } from 'hersheytext/hersheytext.min.json';

export const FONTS = { sans: futural, bold: futuram, serif: timesr, script: scripts };
