"""Making, describing and factoring towers."""

from support import BIQUADRATIC, REDUCIBLE, TestCase, call


class Towers(TestCase):
    def test_description(self):
        tower = self.server.tower("field GF(101); root a: 2a^2 - 4; root b: b^3 - a*b - a - 1")
        self.assertEqual((tower.characteristic, tower.degree, tower.name), (101, 6, None))
        self.assertEqual(tower.root_names, ("a", "b"))
        self.assertEqual(repr(tower), "<Tower GF(101)[a][b] of degree 6>")
        self.assertEqual(repr(tower.levels[1].coefficients), "(100*a + 100, 100*a, 0, 1)")
        self.assertEqual(self.server.tower(str(tower)).levels, tower.levels)

    def test_no_levels_and_a_level_of_degree_one(self):
        field = self.server.tower("field GF(7)")
        self.assertEqual((field.roots, field.levels, str(field(1) / 2)), ((), (), "4"))
        self.assertEqual(repr(self.server.tower("field QQ; root a: 2a - 1").roots), "(1/2,)")

    def test_polynomials_as_text(self):
        tower = self.server.tower(["a^2 + 1", "b^2 = a"], roots="ab", characteristic=7)
        self.assertEqual(str(tower), "field GF(7)\nroot a: a^2 + 1\nroot b: b^2 + 6*a")
        self.assertRaises(TypeError, self.server.tower, ["a^2 + 1"])
        self.assertRaises(TypeError, self.server.tower, BIQUADRATIC, characteristic=7)
        self.assertRaises(ValueError, self.server.tower, ["a^2 + 1"], roots="ab")

    def test_a_named_tower_outlives_its_connection(self):
        with self.connect() as first:
            first.tower(BIQUADRATIC, name="lasting", idle_ttl=86400.5)("a + b").save("x")
        ttl = call(self.server, "GetSession", name="sessions/lasting").session.idle_ttl
        self.assertEqual(ttl.ToMilliseconds(), 86400500)
        tower, again = self.server.open("lasting"), self.server.open("lasting")
        self.assertEqual((tower.name, str(tower.load("x") - again.roots[0])), ("lasting", "b"))
        with self.refused("SESSION_EXISTS"):
            self.server.tower(BIQUADRATIC, name="lasting")
        tower.delete()
        with self.refused("SESSION_NOT_FOUND"):
            again("a")
        with self.refused("SESSION_NOT_FOUND"):
            self.server.open("lasting")

    def test_names_that_no_session_has(self):
        for name in "", "Capital", "two\nlines", "é", "x" * 200:
            with self.subTest(name), self.refused("INVALID_ARGUMENT"):
                self.server.open(name)
        self.assertRaises(ValueError, self.server.tower, BIQUADRATIC, name="")

    def test_a_session_of_points_is_no_tower(self):
        points = {"field": "QQ", "variables": ["x"], "coordinates": [{"text": ["1"]}]}
        call(self.server, "CreateSession", session_id="points", session={"point_set": points})
        with self.refused("WRONG_SUBJECT"):
            self.server.open("points")

    def test_factors_are_fields(self):
        tower = self.server.tower(REDUCIBLE)
        images = {str(field.levels[1]): field(tower("b + 1")) for field in tower.factor()}
        inverses = {level: str(1 / image) for level, image in images.items()}
        self.assertEqual(inverses, {"b - 2*a": "2/7*a - 1/7", "b + 2*a": "-2/7*a - 1/7"})

    def test_an_element_goes_only_where_its_field_maps(self):
        q, f7, f11 = (
            self.server.tower(["a^2 + 1"], roots="a", characteristic=p) for p in (0, 7, 11)
        )
        self.assertEqual(str(f7(q("a/2"))), "4*a")
        for tower in q, f11:
            self.assertRaises(ValueError, tower, f7("4*a"))

    def test_primitive(self):
        tower = self.server.tower(BIQUADRATIC)
        primitive = tower.primitive("U")
        self.assertEqual(primitive.minpoly, primitive.element.minpoly("U"))
        self.assertEqual(primitive.minpoly.degree, 4)
        for root, polynomial in zip(tower.roots, primitive.roots, strict=True):
            terms = (c * primitive.element**i for i, c in enumerate(polynomial.coefficients))
            self.assertEqual(sum(terms), root)

    def test_no_primitive_element(self):
        with self.refused("NO_PRIMITIVE_ELEMENT"):
            self.server.tower("field GF(2); root a: a^2 + a; root b: b^2 + b").primitive()
