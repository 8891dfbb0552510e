/// <reference path="./scripts.d.ts" />
/** Gives the plugin that lets esbuild import scripts. */
export default function deli(): {
    name: string;
    setup(build: unknown): void;
};
