/// <reference path="./scripts.d.ts" />
/** Gives the plugin that lets Vite, and so Vitest, import scripts. */
export default function deli(): {
    name: string;
    enforce: "pre";
};
