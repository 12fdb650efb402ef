"""Where a teacher's question is filed. `bank/parts.html` draws the fields."""

from quizapp.questions.catalogue import Catalogue
from quizapp.services.banks.editing import NewSkill
from quizapp.services.banks.records import Filing, OwnSkill
from quizapp.web.forms.form import Form

NEW_SKILL = "new"
HARDNESS = {"1": "Easy", "2": "Medium", "3": "Hard"}
USES = {"practice": "Practice, homework, tests and worksheets", "tests": "Only my tests and worksheets"}
SHARING = {"": "Only me", "teachers": "Every teacher on this site may copy it"}


def filing_defaults(filing: Filing | None) -> dict[str, str]:
    shown = filing or Filing(NEW_SKILL)
    return {
        "skill": shown.skill,
        "subject": "" if filing else "My questions",
        "own_skill": "" if filing else "General",
        "level": str(shown.level),
        "tags": ", ".join(shown.tags),
        "use": "practice" if shown.for_practice else "tests",
        "sharing": "teachers" if shown.shared else "",
    }


def read_filing(form: Form) -> tuple[Filing, NewSkill | None]:
    values = form.values
    filing = Filing(
        values["skill"],
        int(form.choice("level", HARDNESS)),
        tuple(values["tags"].split(",")),
        form.choice("use", USES) == "practice",
        bool(form.choice("sharing", SHARING)),
    )
    return filing, NewSkill(values["subject"], values["own_skill"]) if filing.skill == NEW_SKILL else None


def skill_groups(site_catalogue: Catalogue, own: list[OwnSkill]) -> dict[str, dict[str, str]]:
    """Titles by id, under their subject or topic. The teacher's own come first."""
    groups: dict[str, dict[str, str]] = {}
    for each in own:
        groups.setdefault(each.subject, {})[each.id] = each.title
    for skill in site_catalogue.skills.values():
        groups.setdefault(site_catalogue.topics[skill.topic].title, {})[skill.id] = skill.title
    return groups
