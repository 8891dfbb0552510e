/// <reference path="./scripts.d.ts" />
/** Gives the plugin that lets Rollup import scripts. */
export default function deli(): {
    name: string;
};
