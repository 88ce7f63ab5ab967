export const LIGHT_M_PER_S = 299_792_458;
export const RAD_PER_DEG = Math.PI / 180;
