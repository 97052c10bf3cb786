<?xml version="1.0"?>
<!-- A triangle on three legs in a plane, each a hinge, a slide and a hinge. A slide's value is its leg's length. -->
<robot name="planar_3rpr">
  <material name="light"><color rgba="0.88 0.88 0.86 1"/></material>
  <material name="steel"><color rgba="0.6 0.63 0.67 1"/></material>
  <material name="dark"><color rgba="0.25 0.27 0.31 1"/></material>
  <material name="accent"><color rgba="0.2 0.47 0.75 1"/></material>
  <material name="tool"><color rgba="0.95 0.55 0.1 1"/></material>
  <link name="base_link">
    <visual>
      <origin xyz="0 0.5 -0.3" rpy="0 1.5708 1.5708"/>
      <geometry><cylinder radius="0.03" length="1"/></geometry>
      <material name="steel"/>
    </visual>
    <visual>
      <origin xyz="0.7955 0 -0.3" rpy="0 1.5708 3.1416"/>
      <geometry><cylinder radius="0.03" length="1.591"/></geometry>
      <material name="steel"/>
    </visual>
    <visual>
      <origin xyz="0.7955 0.5 -0.3" rpy="0 1.5708 -0.56114"/>
      <geometry><cylinder radius="0.03" length="1.8792"/></geometry>
      <material name="steel"/>
    </visual>
    <visual>
      <origin xyz="0 0 -0.18"/>
      <geometry><cylinder radius="0.06" length="0.3"/></geometry>
      <material name="steel"/>
    </visual>
    <visual>
      <origin xyz="1.591 0 -0.18"/>
      <geometry><cylinder radius="0.06" length="0.3"/></geometry>
      <material name="steel"/>
    </visual>
    <visual>
      <origin xyz="0 1 -0.18"/>
      <geometry><cylinder radius="0.06" length="0.3"/></geometry>
      <material name="steel"/>
    </visual>
  </link>
  <joint name="hip1" type="continuous">
    <parent link="base_link"/>
    <child link="cylinder1"/>
    <origin rpy="0 0 1.797595174848782"/>
    <axis xyz="0 0 1"/>
  </joint>
  <link name="cylinder1">
    <visual>
      <origin xyz="0.55 0 -0.08" rpy="0 1.5708 0"/>
      <geometry><cylinder radius="0.036" length="1.1"/></geometry>
      <material name="accent"/>
    </visual>
    <visual>
      <origin xyz="0 0 -0.08"/>
      <geometry><cylinder radius="0.08" length="0.07"/></geometry>
      <material name="dark"/>
    </visual>
  </link>
  <joint name="leg1" type="prismatic">
    <parent link="cylinder1"/>
    <child link="piston1"/>
    <axis xyz="1 0 0"/>
    <limit lower="0.6" upper="2.7" effort="0" velocity="0.5"/>
  </joint>
  <link name="piston1">
    <visual>
      <origin xyz="-0.8 0 -0.08" rpy="0 1.5708 0"/>
      <geometry><cylinder radius="0.02" length="1.6"/></geometry>
      <material name="steel"/>
    </visual>
    <visual>
      <origin xyz="0 0 -0.04"/>
      <geometry><cylinder radius="0.04" length="0.16"/></geometry>
      <material name="dark"/>
    </visual>
  </link>
  <joint name="wrist1" type="continuous">
    <parent link="piston1"/>
    <child link="platform"/>
    <origin rpy="0 0 -1.972128100048215"/>
    <axis xyz="0 0 1"/>
  </joint>
  <link name="platform">
    <visual>
      <origin xyz="0.66182 0.80484 0" rpy="0 1.5708 0.8826"/>
      <geometry><cylinder radius="0.035" length="2.084"/></geometry>
      <material name="light"/>
    </visual>
    <visual>
      <origin xyz="0.852 0 0" rpy="0 1.5708 3.1416"/>
      <geometry><cylinder radius="0.035" length="1.704"/></geometry>
      <material name="light"/>
    </visual>
    <visual>
      <origin xyz="1.5138 0.80484 0" rpy="0 1.5708 -1.3388"/>
      <geometry><cylinder radius="0.035" length="1.654"/></geometry>
      <material name="light"/>
    </visual>
  </link>
  <joint name="tool0_joint" type="fixed">
    <parent link="platform"/>
    <child link="tool0"/>
  </joint>
  <link name="tool0">
    <visual>
      <geometry><sphere radius="0.07"/></geometry>
      <material name="tool"/>
    </visual>
  </link>
  <joint name="hip2" type="continuous">
    <parent link="base_link"/>
    <child link="cylinder2"/>
    <origin xyz="1.591 0 0" rpy="0 0 1.779720091498711"/>
    <axis xyz="0 0 1"/>
  </joint>
  <link name="cylinder2">
    <visual>
      <origin xyz="0.55 0 -0.16" rpy="0 1.5708 0"/>
      <geometry><cylinder radius="0.036" length="1.1"/></geometry>
      <material name="accent"/>
    </visual>
    <visual>
      <origin xyz="0 0 -0.16"/>
      <geometry><cylinder radius="0.08" length="0.07"/></geometry>
      <material name="dark"/>
    </visual>
  </link>
  <joint name="leg2" type="prismatic">
    <parent link="cylinder2"/>
    <child link="piston2"/>
    <axis xyz="1 0 0"/>
    <limit lower="0.6" upper="2.7" effort="0" velocity="0.5"/>
  </joint>
  <link name="piston2">
    <visual>
      <origin xyz="-0.8 0 -0.16" rpy="0 1.5708 0"/>
      <geometry><cylinder radius="0.02" length="1.6"/></geometry>
      <material name="steel"/>
    </visual>
    <visual>
      <origin xyz="0 0 -0.08"/>
      <geometry><cylinder radius="0.04" length="0.24"/></geometry>
      <material name="dark"/>
    </visual>
  </link>
  <joint name="hip3" type="continuous">
    <parent link="base_link"/>
    <child link="cylinder3"/>
    <origin xyz="0 1 0" rpy="0 0 0.9114359942101512"/>
    <axis xyz="0 0 1"/>
  </joint>
  <link name="cylinder3">
    <visual>
      <origin xyz="0.55 0 -0.24" rpy="0 1.5708 0"/>
      <geometry><cylinder radius="0.036" length="1.1"/></geometry>
      <material name="accent"/>
    </visual>
    <visual>
      <origin xyz="0 0 -0.24"/>
      <geometry><cylinder radius="0.08" length="0.07"/></geometry>
      <material name="dark"/>
    </visual>
  </link>
  <joint name="leg3" type="prismatic">
    <parent link="cylinder3"/>
    <child link="piston3"/>
    <axis xyz="1 0 0"/>
    <limit lower="0.6" upper="2.7" effort="0" velocity="0.5"/>
  </joint>
  <link name="piston3">
    <visual>
      <origin xyz="-0.8 0 -0.24" rpy="0 1.5708 0"/>
      <geometry><cylinder radius="0.02" length="1.6"/></geometry>
      <material name="steel"/>
    </visual>
    <visual>
      <origin xyz="0 0 -0.12"/>
      <geometry><cylinder radius="0.04" length="0.32"/></geometry>
      <material name="dark"/>
    </visual>
  </link>
  <constraint name="wrist2" type="revolute">
    <parent link="piston2"/>
    <parent_axis xyz="0 0 1"/>
    <child link="platform"/>
    <child_origin xyz="1.704 0 0"/>
  </constraint>
  <constraint name="wrist3" type="revolute">
    <parent link="piston3"/>
    <parent_axis xyz="0 0 1"/>
    <child link="platform"/>
    <child_origin xyz="1.323637 1.609671 0"/>
  </constraint>
  <!-- The commanded joints are the actuated ones, and the initial values are home. -->
  <ros2_control name="planar_3rpr" type="system">
    <hardware><plugin>mock_components/GenericSystem</plugin></hardware>
    <joint name="leg1">
      <command_interface name="position"/>
      <state_interface name="position"><param name="initial_value">1.334166406412633</param></state_interface>
    </joint>
    <joint name="leg2">
      <command_interface name="position"/>
      <state_interface name="position"><param name="initial_value">1.026423389620566</param></state_interface>
    </joint>
    <joint name="leg3">
      <command_interface name="position"/>
      <state_interface name="position"><param name="initial_value">2.094385490606627</param></state_interface>
    </joint>
  </ros2_control>
</robot>
