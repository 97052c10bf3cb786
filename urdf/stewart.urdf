<?xml version="1.0"?>
<!-- Six legs, each a universal joint, a slide and a ball, from a base of radius 0.5 m to a platform of radius
     0.3 m. A slide's value is its leg's length. At home the platform is level, 0.6 m up. -->
<robot name="stewart">
  <material name="light"><color rgba="0.88 0.88 0.86 1"/></material>
  <material name="steel"><color rgba="0.6 0.63 0.67 1"/></material>
  <material name="dark"><color rgba="0.25 0.27 0.31 1"/></material>
  <material name="accent"><color rgba="0.2 0.47 0.75 1"/></material>
  <material name="tool"><color rgba="0.95 0.55 0.1 1"/></material>
  <link name="base_link">
    <visual>
      <origin xyz="0 0 -0.04"/>
      <geometry><cylinder radius="0.56" length="0.03"/></geometry>
      <material name="steel"/>
    </visual>
  </link>
  <joint name="hip1_y" type="continuous">
    <parent link="base_link"/>
    <child link="cross1"/>
    <origin xyz="0.4829629131445342 -0.1294095225512604 0" rpy="0 0.4409740300895347 -2.845152778535965"/>
    <axis xyz="0 1 0"/>
  </joint>
  <link name="cross1"/>
  <joint name="hip1_x" type="continuous">
    <parent link="cross1"/>
    <child link="cylinder1"/>
    <axis xyz="1 0 0"/>
  </joint>
  <link name="cylinder1">
    <visual>
      <origin xyz="0 0 0.22"/>
      <geometry><cylinder radius="0.022" length="0.44"/></geometry>
      <material name="accent"/>
    </visual>
    <visual>
      <geometry><sphere radius="0.034"/></geometry>
      <material name="steel"/>
    </visual>
  </link>
  <joint name="leg1" type="prismatic">
    <parent link="cylinder1"/>
    <child link="piston1"/>
    <axis xyz="0 0 1"/>
    <limit lower="0.48" upper="0.88" effort="0" velocity="0.3"/>
  </joint>
  <link name="piston1">
    <visual>
      <origin xyz="0 0 -0.23"/>
      <geometry><cylinder radius="0.012" length="0.46"/></geometry>
      <material name="steel"/>
    </visual>
    <visual>
      <geometry><sphere radius="0.024"/></geometry>
      <material name="dark"/>
    </visual>
  </link>
  <joint name="ball1_x" type="continuous">
    <parent link="piston1"/>
    <child link="ball1_x_link"/>
    <axis xyz="1 0 0"/>
  </joint>
  <link name="ball1_x_link"/>
  <joint name="ball1_y" type="continuous">
    <parent link="ball1_x_link"/>
    <child link="ball1_y_link"/>
    <axis xyz="0 1 0"/>
  </joint>
  <link name="ball1_y_link"/>
  <joint name="ball1_z" type="continuous">
    <parent link="ball1_y_link"/>
    <child link="ball1_z_link"/>
    <axis xyz="0 0 1"/>
  </joint>
  <link name="ball1_z_link"/>
  <joint name="platform_joint" type="fixed">
    <parent link="ball1_z_link"/>
    <child link="platform"/>
    <origin xyz="0.127431798481432 -0.2648467908772306 0.06014411108180218" rpy="-0.137007115929047 0.4204854713051928 2.815872250401005"/>
  </joint>
  <link name="platform">
    <visual>
      <origin xyz="0 0 0.025"/>
      <geometry><cylinder radius="0.33" length="0.02"/></geometry>
      <material name="light"/>
    </visual>
  </link>
  <joint name="tool0_joint" type="fixed">
    <parent link="platform"/>
    <child link="tool0"/>
  </joint>
  <link name="tool0">
    <visual>
      <origin xyz="0 0 0.03"/>
      <geometry><cylinder radius="0.035" length="0.06"/></geometry>
      <material name="tool"/>
    </visual>
  </link>
  <joint name="hip2_y" type="continuous">
    <parent link="base_link"/>
    <child link="cross2"/>
    <origin xyz="0.4829629131445342 0.1294095225512604 0" rpy="0 0.4409740300895347 2.845152778535965"/>
    <axis xyz="0 1 0"/>
  </joint>
  <link name="cross2"/>
  <joint name="hip2_x" type="continuous">
    <parent link="cross2"/>
    <child link="cylinder2"/>
    <axis xyz="1 0 0"/>
  </joint>
  <link name="cylinder2">
    <visual>
      <origin xyz="0 0 0.22"/>
      <geometry><cylinder radius="0.022" length="0.44"/></geometry>
      <material name="accent"/>
    </visual>
    <visual>
      <geometry><sphere radius="0.034"/></geometry>
      <material name="steel"/>
    </visual>
  </link>
  <joint name="leg2" type="prismatic">
    <parent link="cylinder2"/>
    <child link="piston2"/>
    <axis xyz="0 0 1"/>
    <limit lower="0.48" upper="0.88" effort="0" velocity="0.3"/>
  </joint>
  <link name="piston2">
    <visual>
      <origin xyz="0 0 -0.23"/>
      <geometry><cylinder radius="0.012" length="0.46"/></geometry>
      <material name="steel"/>
    </visual>
    <visual>
      <geometry><sphere radius="0.024"/></geometry>
      <material name="dark"/>
    </visual>
  </link>
  <joint name="hip3_y" type="continuous">
    <parent link="base_link"/>
    <child link="cross3"/>
    <origin xyz="-0.1294095225512604 0.4829629131445342 0" rpy="0 0.4409740300895347 -0.7507576761427693"/>
    <axis xyz="0 1 0"/>
  </joint>
  <link name="cross3"/>
  <joint name="hip3_x" type="continuous">
    <parent link="cross3"/>
    <child link="cylinder3"/>
    <axis xyz="1 0 0"/>
  </joint>
  <link name="cylinder3">
    <visual>
      <origin xyz="0 0 0.22"/>
      <geometry><cylinder radius="0.022" length="0.44"/></geometry>
      <material name="accent"/>
    </visual>
    <visual>
      <geometry><sphere radius="0.034"/></geometry>
      <material name="steel"/>
    </visual>
  </link>
  <joint name="leg3" type="prismatic">
    <parent link="cylinder3"/>
    <child link="piston3"/>
    <axis xyz="0 0 1"/>
    <limit lower="0.48" upper="0.88" effort="0" velocity="0.3"/>
  </joint>
  <link name="piston3">
    <visual>
      <origin xyz="0 0 -0.23"/>
      <geometry><cylinder radius="0.012" length="0.46"/></geometry>
      <material name="steel"/>
    </visual>
    <visual>
      <geometry><sphere radius="0.024"/></geometry>
      <material name="dark"/>
    </visual>
  </link>
  <joint name="hip4_y" type="continuous">
    <parent link="base_link"/>
    <child link="cross4"/>
    <origin xyz="-0.3535533905932737 0.3535533905932738 0" rpy="0 0.4409740300895347 -1.343637426250426"/>
    <axis xyz="0 1 0"/>
  </joint>
  <link name="cross4"/>
  <joint name="hip4_x" type="continuous">
    <parent link="cross4"/>
    <child link="cylinder4"/>
    <axis xyz="1 0 0"/>
  </joint>
  <link name="cylinder4">
    <visual>
      <origin xyz="0 0 0.22"/>
      <geometry><cylinder radius="0.022" length="0.44"/></geometry>
      <material name="accent"/>
    </visual>
    <visual>
      <geometry><sphere radius="0.034"/></geometry>
      <material name="steel"/>
    </visual>
  </link>
  <joint name="leg4" type="prismatic">
    <parent link="cylinder4"/>
    <child link="piston4"/>
    <axis xyz="0 0 1"/>
    <limit lower="0.48" upper="0.88" effort="0" velocity="0.3"/>
  </joint>
  <link name="piston4">
    <visual>
      <origin xyz="0 0 -0.23"/>
      <geometry><cylinder radius="0.012" length="0.46"/></geometry>
      <material name="steel"/>
    </visual>
    <visual>
      <geometry><sphere radius="0.024"/></geometry>
      <material name="dark"/>
    </visual>
  </link>
  <joint name="hip5_y" type="continuous">
    <parent link="base_link"/>
    <child link="cross5"/>
    <origin xyz="-0.3535533905932738 -0.3535533905932737 0" rpy="0 0.4409740300895347 1.343637426250426"/>
    <axis xyz="0 1 0"/>
  </joint>
  <link name="cross5"/>
  <joint name="hip5_x" type="continuous">
    <parent link="cross5"/>
    <child link="cylinder5"/>
    <axis xyz="1 0 0"/>
  </joint>
  <link name="cylinder5">
    <visual>
      <origin xyz="0 0 0.22"/>
      <geometry><cylinder radius="0.022" length="0.44"/></geometry>
      <material name="accent"/>
    </visual>
    <visual>
      <geometry><sphere radius="0.034"/></geometry>
      <material name="steel"/>
    </visual>
  </link>
  <joint name="leg5" type="prismatic">
    <parent link="cylinder5"/>
    <child link="piston5"/>
    <axis xyz="0 0 1"/>
    <limit lower="0.48" upper="0.88" effort="0" velocity="0.3"/>
  </joint>
  <link name="piston5">
    <visual>
      <origin xyz="0 0 -0.23"/>
      <geometry><cylinder radius="0.012" length="0.46"/></geometry>
      <material name="steel"/>
    </visual>
    <visual>
      <geometry><sphere radius="0.024"/></geometry>
      <material name="dark"/>
    </visual>
  </link>
  <joint name="hip6_y" type="continuous">
    <parent link="base_link"/>
    <child link="cross6"/>
    <origin xyz="-0.1294095225512603 -0.4829629131445342 0" rpy="0 0.4409740300895345 0.75075767614277"/>
    <axis xyz="0 1 0"/>
  </joint>
  <link name="cross6"/>
  <joint name="hip6_x" type="continuous">
    <parent link="cross6"/>
    <child link="cylinder6"/>
    <axis xyz="1 0 0"/>
  </joint>
  <link name="cylinder6">
    <visual>
      <origin xyz="0 0 0.22"/>
      <geometry><cylinder radius="0.022" length="0.44"/></geometry>
      <material name="accent"/>
    </visual>
    <visual>
      <geometry><sphere radius="0.034"/></geometry>
      <material name="steel"/>
    </visual>
  </link>
  <joint name="leg6" type="prismatic">
    <parent link="cylinder6"/>
    <child link="piston6"/>
    <axis xyz="0 0 1"/>
    <limit lower="0.48" upper="0.88" effort="0" velocity="0.3"/>
  </joint>
  <link name="piston6">
    <visual>
      <origin xyz="0 0 -0.23"/>
      <geometry><cylinder radius="0.012" length="0.46"/></geometry>
      <material name="steel"/>
    </visual>
    <visual>
      <geometry><sphere radius="0.024"/></geometry>
      <material name="dark"/>
    </visual>
  </link>
  <constraint name="ball2" type="spherical">
    <parent link="piston2"/>
    <child link="platform"/>
    <child_origin xyz="0.2121320343559643 0.2121320343559642 0"/>
  </constraint>
  <constraint name="ball3" type="spherical">
    <parent link="piston3"/>
    <child link="platform"/>
    <child_origin xyz="0.07764571353075622 0.2897777478867205 0"/>
  </constraint>
  <constraint name="ball4" type="spherical">
    <parent link="piston4"/>
    <child link="platform"/>
    <child_origin xyz="-0.2897777478867204 0.07764571353075631 0"/>
  </constraint>
  <constraint name="ball5" type="spherical">
    <parent link="piston5"/>
    <child link="platform"/>
    <child_origin xyz="-0.2897777478867205 -0.07764571353075624 0"/>
  </constraint>
  <constraint name="ball6" type="spherical">
    <parent link="piston6"/>
    <child link="platform"/>
    <child_origin xyz="0.07764571353075608 -0.2897777478867205 0"/>
  </constraint>
  <!-- The commanded joints are the actuated ones, and the initial values are home. -->
  <ros2_control name="stewart" type="system">
    <hardware><plugin>mock_components/GenericSystem</plugin></hardware>
    <joint name="leg1">
      <command_interface name="position"/>
      <state_interface name="position"><param name="initial_value">0.6634699532493302</param></state_interface>
    </joint>
    <joint name="leg2">
      <command_interface name="position"/>
      <state_interface name="position"><param name="initial_value">0.6634699532493302</param></state_interface>
    </joint>
    <joint name="leg3">
      <command_interface name="position"/>
      <state_interface name="position"><param name="initial_value">0.6634699532493302</param></state_interface>
    </joint>
    <joint name="leg4">
      <command_interface name="position"/>
      <state_interface name="position"><param name="initial_value">0.6634699532493302</param></state_interface>
    </joint>
    <joint name="leg5">
      <command_interface name="position"/>
      <state_interface name="position"><param name="initial_value">0.6634699532493302</param></state_interface>
    </joint>
    <joint name="leg6">
      <command_interface name="position"/>
      <state_interface name="position"><param name="initial_value">0.6634699532493301</param></state_interface>
    </joint>
  </ros2_control>
</robot>
