"""Makes calls with PyPI's MCP client, and prints the answers as JSON.

Usage: mcp_client.py MODE URL, or mcp_client.py MODE COMMAND ARG...
Standard input holds a list of steps, each ["tool", NAME, ARGUMENTS], ["resource", URI], ["prompt", NAME, ARGUMENTS],
["list"] or ["write", FILE, TEXT].
"""

import asyncio
import json
import os
import sys
from pathlib import Path
from typing import Any

from mcp import Client, StdioServerParameters


async def take(client: Client, step: list[Any]) -> Any:
    match step:
        case ["tool", name, arguments]:
            return (await client.call_tool(name, arguments)).model_dump(mode="json", by_alias=True)
        case ["resource", uri]:
            return (await client.read_resource(uri)).model_dump(mode="json", by_alias=True)
        case ["prompt", name, arguments]:
            return (await client.get_prompt(name, arguments)).model_dump(mode="json", by_alias=True)
        case ["write", file, text]:
            return await asyncio.to_thread(Path(file).write_text, text)
        case _:
            lists = [await client.list_tools(), await client.list_resources(), await client.list_prompts()]
            return {key: value for it in lists for key, value in it.model_dump(mode="json", by_alias=True).items()}


async def main(mode: str, target: str, *arguments: str) -> None:
    command = StdioServerParameters(command=target, args=list(arguments), env=dict(os.environ))
    async with Client(target if target.startswith("http://") else command, mode=mode) as client:
        print(json.dumps([await take(client, step) for step in json.load(sys.stdin)]))


asyncio.run(main(*sys.argv[1:]))
