"""Dietmaier's Stewart platform, which has 40 real assembly modes: the most that any can have."""

import kinematics_ros as kin

# For each leg: its point on the base, its point on the platform, and its length.
LEGS = [
    ("0 0 0", "0 0 0", 1.0),
    ("1.107915 0 0", "0.542805 0 0", 0.645275),
    ("0.549094 0.756063 0", "0.956919 -0.528915 0", 1.086284),
    ("0.735077 -0.223935 0.525991", "0.665885 -0.353482 1.402538", 1.503439),
    ("0.514188 -0.526063 -0.368418", "0.478359 1.158742 0.107672", 1.281933),
    ("0.590473 0.094733 -0.205018", "-0.137087 -0.235121 0.353913", 0.771071),
]
LENGTHS = [length for _, _, length in LEGS]


def joint(name: str, parent: str, child: str, axis: str, xyz: str = "0 0 0") -> str:
    slides = name.startswith("motor")
    limit = '<limit lower="0.1" upper="2" effort="1" velocity="1"/>' if slides else ""
    return f"""<link name="{child}"/>
        <joint name="{name}" type="{"prismatic" if slides else "continuous"}">
          <parent link="{parent}"/><child link="{child}"/><origin xyz="{xyz}"/><axis xyz="{axis}"/>{limit}
        </joint>"""


def platform() -> kin.Mechanism:
    """The first leg carries the platform on three hinges, and a ball closes each of the others."""
    parts = [
        joint("roll", "piston0", "ring", "1 0 0"),
        joint("pitch", "ring", "cup", "0 1 0"),
        joint("yaw", "cup", "tool0", "0 0 1"),
    ]
    for i, (foot, head, _) in enumerate(LEGS):
        parts += [
            joint(f"swing{i}", "base_link", f"cross{i}", "1 0 0", foot),
            joint(f"tilt{i}", f"cross{i}", f"cylinder{i}", "0 1 0"),
            joint(f"motor{i}", f"cylinder{i}", f"piston{i}", "0 0 1"),
        ]
        if i > 0:
            parts.append(f"""<constraint name="ball{i}" type="spherical">
                <parent link="piston{i}"/><child link="tool0"/><child_origin xyz="{head}"/></constraint>""")
    robot = kin.parse_urdf(f'<robot name="dietmaier"><link name="base_link"/>{"".join(parts)}</robot>')
    return kin.Mechanism(robot)


if __name__ == "__main__":
    modes = platform().fk(LENGTHS)
    print(modes.message)
    print(modes.poses[:, :3, 3].round(6))
