"""Slack messages for swapping a duty with a colleague."""

from radshift.bot.slack.blocks import (
    Button,
    Menu,
    Message,
    build_list,
    build_message,
    build_section,
)
from radshift.bot.slack.forms import Form, build_select_input
from radshift.bot.slack.messages.base import Renderers
from radshift.model.messages.base import encode_duty_day
from radshift.model.messages.swaps import (
    AcceptSwap,
    DeclineSwap,
    FindSwaps,
    OfferSwap,
    SwapOptions,
    SwapPrompt,
    SwapSent,
    SwapToAnswer,
    TradeView,
    WithdrawSwap,
)
from radshift.templates.formatting import phrases


def _render_swap_form(prompt: SwapPrompt) -> Form:
    duties = {
        encode_duty_day(day, duty): phrases.format_duty_on_day(day, duty)
        for day, duty, _ in prompt.duties
    }
    inputs = [build_select_input("give", "My duty", duties)]
    if prompt.colleagues:
        hint = "Empty means anyone who can."
        inputs.append(
            build_select_input("colleague", "With", prompt.colleagues, optional=True, hint=hint)
        )
    return Form("Swap or give away", FindSwaps, "Find colleagues", inputs)


def _render_swap_options(options: SwapOptions) -> Message:
    menus = [
        Menu(
            label,
            [(_format_trade_label(trade), OfferSwap(swap=id)) for id, trade in trades.items()],
        )
        for label, trades in (("Give it to", options.giveaways), ("Swap with", options.exchanges))
        if trades
    ]
    if menus:
        text = "Choose whom to ask. The rules hold for each of these."
    else:
        nobody = f"{options.colleague} can't" if options.colleague else "Nobody can"
        text = f"{nobody} take it or swap within the rules."
    return build_message(
        build_section(text, title=phrases.format_duty_on_day(options.day, options.duty)), *menus
    )


def _render_swap_to_answer(result: SwapToAnswer) -> Message:
    swap = result.swap
    return build_message(
        build_section(swap.terms, title=f"{swap.requester} asks you for a swap"),
        build_list("", swap.effects),
        Button("Accept", AcceptSwap(swap=swap.id), "primary"),
        Button("Decline", DeclineSwap(swap=swap.id)),
    )


def _render_swap_sent(sent: SwapSent) -> Message:
    withdraw = Button("Withdraw", WithdrawSwap(swap=sent.swap.id))
    return build_message(
        f"I have asked {sent.swap.colleague}. {sent.swap.terms}",
        build_list("", sent.swap.effects),
        withdraw,
    )


def _format_trade_label(trade: TradeView) -> str:
    """Return the colleague's name, followed by any duties that they would give in return."""
    returned_duties = phrases.format_assignments(
        duty for duty in trade.remove if duty.name == trade.name
    )
    return f"{trade.name}: {returned_duties}" if returned_duties else trade.name


RENDERERS: Renderers = {
    SwapPrompt: _render_swap_form,
    SwapOptions: _render_swap_options,
    SwapToAnswer: _render_swap_to_answer,
    SwapSent: _render_swap_sent,
}
