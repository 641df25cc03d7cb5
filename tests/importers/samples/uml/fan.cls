I-Logix-RPY-Archive version 8.10.0 C 1
{ IClass
	- _id = GUID c;
	- _name = "Fan";
	- Attrs = { IRPYRawContainer
		- size = 1;
		- value =
		{ IAttribute
			- _name = "speed";
			- ValueSpecifications = { IRPYRawContainer
				- size = 1;
				- value = { ILiteralSpecification - _value = "1"; }
			}
		}
	}
	- _itsStateChart = { IHandle - _m2Class = "IStateChart"; - _id = GUID s; }
	- StateCharts = { IRPYRawContainer
		- size = 1;
		- value =
		{ IStateChart
			- _id = GUID s;
			- _name = "statechart_1";
			- Transitions = { IRPYRawContainer
				- size = 2;
				- value =
				{ IDefaultDrvdTrans - _id = GUID t0; - _itsTarget = GUID a; - _itsSource = ; - _ofState = GUID root; }
				{ ITransition
					- _id = GUID t1;
					- _itsLabel = { ILabel
						- _itsTrigger = { ITimeout - _body = "tm(2500)"; }
						- _itsGuard = { IGuard - _body = "me->speed < 3"; }
						- _itsAction = { IAction - _body = "me->speed++; /* faster */
puts(\"on;\");"; }
					}
					- _itsTarget = GUID b;
					- _staticReaction = 0;
					- _itsSource = GUID a;
				}
			}
			- States = { IRPYRawContainer
				- size = 3;
				- value =
				{ IState - _id = GUID root; - _parent = ; }
				{ IState - _id = GUID a; - _name = "Still"; - _parent = GUID root; }
				{ IState - _id = GUID b; - _name = "Blowing"; - _parent = GUID root; }
			}
			- _graphicChart = { CGIStateChart
				- m_direction = ';';
				- elementList = 1;
				{ CGIState
					- m_pModelObject = { IHandle - _id = GUID a; }
					- m_transform = 0.1 0 0 0.05 30 40 ;
					- m_polygon = 4 0 0  0 1000  1000 1000  1000 0  ;
				}
			}
		}
	}
}
