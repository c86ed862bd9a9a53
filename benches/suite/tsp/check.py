GOAL = "minimise"


def round_trip(cities, values):
    """The cities in order, with the first again at the end. positions.bup has `tour`, and model.bup has `next`."""
    if "tour" in values:
        return values["tour"] + values["tour"][:1]
    tour = [0]
    while len(tour) <= cities:
        tour.append(values["next"][tour[-1]])
    return tour


def check(data, values):
    tour = round_trip(data["cities"], values)
    assert tour[-1] == 0 and sorted(tour[1:]) == list(range(data["cities"])), "the tour does not visit each city once"
    return sum(data["distance"][a][b] for a, b in zip(tour, tour[1:]))
