from benchmarks.selector import compare


def test_simulated_learners_are_targeted_better_than_by_chance_or_a_staircase(student):
    results = compare(list(student.templates.values()), student.skills, size=(30, 80), seed=1)
    in_band = {way: figures["in_band"] for way, figures in results.items()}
    assert in_band["oracle"] > in_band["adaptive"] > in_band["staircase"] > in_band["random"]
    assert results["adaptive"]["starved_skills"] == 0
