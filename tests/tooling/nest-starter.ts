import type { Files } from "../support/project.js";

/** The options that `nest new` writes for Nest 10. */
export const STARTER_OPTIONS = {
  module: "commonjs",
  declaration: true,
  emitDecoratorMetadata: true,
  experimentalDecorators: true,
  target: "ES2021",
  outDir: "./dist",
  baseUrl: "./",
  skipLibCheck: true,
  strictNullChecks: false,
  noImplicitAny: false,
};

/**
 * An app with two hard-coded paths and a dead one. Its `main` serves on loopback, and prints
 * where each of its redirects leads. `extension` ends its relative imports.
 */
export function nestStarter(extension = ".js"): Files {
  return {
    "src/users.controller.ts": `import { Controller, Get, Param, ParseIntPipe, Query } from '@nestjs/common';

@Controller('users')
export class UsersController {
  @Get()
  list(@Query('q') q?: string) {
    return q;
  }

  @Get(':id/settings')
  settings(@Param('id', ParseIntPipe) id: number) {
    return id;
  }
}
`,
    "src/account.controller.ts": `import { Controller, Get, Res } from '@nestjs/common';

interface Response {
  redirect(to: string): void;
}

@Controller('account')
export class AccountController {
  @Get('friends')
  friends(@Res() res: Response) {
    res.redirect('/app/users?q=friends');
  }

  @Get('settings')
  settings(@Res() res: Response) {
    const id = 7;
    res.redirect(\`/app/users/\${id}/settings\`);
  }

  @Get('preferences')
  preferences(@Res() res: Response) {
    res.redirect('/app/users/7/setting');
  }
}
`,
    "src/app.module.ts": `import { Module } from '@nestjs/common';
import { AccountController } from './account.controller${extension}';
import { UsersController } from './users.controller${extension}';

@Module({ controllers: [AccountController, UsersController] })
export class AppModule {}
`,
    "src/main.ts": `import { NestFactory } from '@nestjs/core';
import { AppModule } from './app.module${extension}';

async function bootstrap() {
  const app = await NestFactory.create(AppModule, { logger: ['error'] });
  app.setGlobalPrefix('app');
  await app.listen(0, '127.0.0.1');
  const arrivals: string[] = [];
  for (const name of ['friends', 'settings', 'preferences']) {
    const origin = await app.getUrl();
    const { status, url } = await fetch(origin + '/app/account/' + name, {
      headers: { connection: 'close' },
    });
    arrivals.push(status + ' ' + url.slice(origin.length));
  }
  console.log(JSON.stringify(arrivals));
  await app.close();
}
void bootstrap();
`,
  };
}

export const STARTER_ARRIVALS = [
  "200 /app/users?q=friends",
  "200 /app/users/7/settings",
  "404 /app/users/7/setting",
];

/** The rules that report in it, in order. */
export const STARTER_REPORTS = [
  "safe-url/no-hardcoded-url",
  "safe-url/no-hardcoded-url",
  "safe-url/no-dead-url",
];
