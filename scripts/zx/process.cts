// What our private copy of zx gets for `node:process`.
//
// zx asks for the working folder as it loads and for each command, which throws if that folder has been removed. It only
// wants a default, and every command is given its own folder.

export = Object.create(process, { cwd: { value: () => "." } }) as NodeJS.Process;
