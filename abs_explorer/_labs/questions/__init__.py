"""The inputs, the engine's answers and the hints of every step, in one module for each lab."""

from abs_explorer._labs.question import Question

from . import contest, encoder, erasures, list_decoder, sc_decoder, swap_scores

QUESTIONS: dict[str, Question] = {
    question.name: question
    for lab in (erasures, encoder, sc_decoder, list_decoder, swap_scores, contest)
    for question in lab.QUESTIONS
}
