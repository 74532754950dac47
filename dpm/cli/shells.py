"""Where click's completion scripts fall short of commas, ampersands and `--option=value`."""

from __future__ import annotations

import os
import re

from click.shell_completion import (
    BashComplete,
    CompletionItem,
    FishComplete,
    ZshComplete,
    add_completion_class,
    split_arg_string,
)


class _Bash(BashComplete):
    def get_completion_args(self) -> tuple[list[str], str]:
        """Bash makes three words of `--format=json`, and of `steps=9`."""
        words, typed = super().get_completion_args()
        joined: list[str] = []
        for before, word in zip(["", *words], words, strict=False):
            if "=" in (before, word) and joined:
                joined[-1] += word
            else:
                joined.append(word)
        if joined and re.fullmatch(r"--[\w-]+=", joined[-1]):
            joined[-1] = joined[-1][:-1]
        return joined, typed

    def format_completion(self, item: CompletionItem) -> str:
        """Bash inserts an offer as it is, so outside quotes it has to come escaped."""
        typed = os.environ["COMP_WORDS"].split("\n")[int(os.environ["COMP_CWORD"]) :][:1]
        if item.type != "plain" or "".join(typed).startswith(("'", '"')):
            return super().format_completion(item)
        # The script's `read` takes one of the two backslashes.
        return "plain," + re.sub(r"[^\w.,/+=~-]", r"\\\\\g<0>", item.value)


class _Fish(FishComplete):
    source_template = """\
function %(complete_func)s
    set -l typed (commandline -ct)
    set -l words (commandline -opc | string escape | string join ' ')
    for offer in (env %(complete_var)s=fish_complete COMP_WORDS="$words" COMP_CWORD="$typed" \\
            %(prog_name)s)
        set -l parts (string split --max 1 , -- $offer)
        if test $parts[1] = plain
            printf '%%s\\n' $parts[2]
        else
            __fish_complete_path $parts[2]
        end
    end
end
complete --no-files --command %(prog_name)s --arguments "(%(complete_func)s)"
"""

    def get_completion_args(self) -> tuple[list[str], str]:
        typed = "".join(split_arg_string(os.environ["COMP_CWORD"]))
        return split_arg_string(os.environ["COMP_WORDS"])[1:], typed

    def format_completion(self, item: CompletionItem) -> str:
        """Fish replaces the whole word, and with it the `--format=` of `--format=json`."""
        option = re.match(r"--[\w-]+=", os.environ["COMP_CWORD"])
        if option and item.type == "plain":
            item = CompletionItem(option[0] + item.value, help=item.help)
        return super().format_completion(item)


class _Zsh(ZshComplete):
    # The prefix `--format=` stays on the line, since an offer replaces the whole word.
    source_template = ZshComplete.source_template.replace(
        "    for type key descr in", "    compset -P 1 '--[a-z-]##='\n\n    for type key descr in"
    ).replace("compadd -U -V", "compadd -V")


def register() -> None:
    for shell in (_Bash, _Fish, _Zsh):
        add_completion_class(shell)
