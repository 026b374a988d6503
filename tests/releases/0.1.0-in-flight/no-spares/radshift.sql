BEGIN TRANSACTION;
CREATE TABLE absences (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	department VARCHAR NOT NULL, 
	person_id INTEGER NOT NULL, 
	reported_at DATETIME NOT NULL, 
	first DATE NOT NULL, 
	last DATE NOT NULL, 
	from_time TIME, 
	to_time TIME, 
	withdrawn_at DATETIME, 
	CONSTRAINT absences_department FOREIGN KEY(department) REFERENCES departments ("key"), 
	CONSTRAINT absences_person_id FOREIGN KEY(person_id) REFERENCES people (id)
);
INSERT INTO "absences" VALUES(1,'ward',4,'2027-01-11 12:00:00.000000','2027-01-12','2027-01-12',NULL,NULL,NULL);
INSERT INTO "absences" VALUES(2,'ward',5,'2027-01-11 12:00:00.000000','2027-01-20','2027-01-20',NULL,NULL,NULL);
CREATE TABLE actuals (
	department VARCHAR NOT NULL, 
	day DATE NOT NULL, 
	person_id INTEGER NOT NULL, 
	duty VARCHAR NOT NULL, 
	amount DOUBLE NOT NULL, 
	CONSTRAINT actuals_key PRIMARY KEY (department, day, person_id, duty), 
	CONSTRAINT actuals_department FOREIGN KEY(department) REFERENCES departments ("key"), 
	CONSTRAINT actuals_person_id FOREIGN KEY(person_id) REFERENCES people (id)
);
CREATE TABLE alembic_version (
	version_num VARCHAR(32) NOT NULL, 
	CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num)
);
INSERT INTO "alembic_version" VALUES('0001');
CREATE TABLE audit (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	department VARCHAR NOT NULL, 
	at DATETIME NOT NULL, 
	who VARCHAR NOT NULL, 
	what VARCHAR NOT NULL, 
	approved_by VARCHAR NOT NULL, 
	CONSTRAINT audit_department FOREIGN KEY(department) REFERENCES departments ("key")
);
INSERT INTO "audit" VALUES(1,'ward','2027-01-11 12:00:00.000000','the command line','Loaded a schedule for Mon Jan 11 to Fri Jan 15','');
INSERT INTO "audit" VALUES(2,'ward','2027-01-11 12:00:00.000000','Ben Ode','Asked: a wish to avoid work, Tue Jan 19','');
INSERT INTO "audit" VALUES(3,'ward','2027-01-11 12:00:00.000000','Hana Ito','Proposed schedule, Mon Jan 18 to Sun Jan 24 became version 1.','Hana Ito');
INSERT INTO "audit" VALUES(4,'ward','2027-01-11 12:00:00.000000','Ana Ruiz','Ana Ruiz is out Tue Jan 12','');
INSERT INTO "audit" VALUES(5,'ward','2027-01-11 12:00:00.000000','Ben Ode','Ben Ode is out Wed Jan 20','');
CREATE TABLE closures (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	department VARCHAR NOT NULL, 
	scanner VARCHAR NOT NULL, 
	first DATE NOT NULL, 
	last DATE NOT NULL, 
	from_time TIME, 
	to_time TIME, 
	withdrawn_at DATETIME, 
	CONSTRAINT closures_department FOREIGN KEY(department) REFERENCES departments ("key")
);
CREATE TABLE departments (
	"key" VARCHAR NOT NULL, 
	name VARCHAR NOT NULL, 
	directory VARCHAR NOT NULL, 
	digest VARCHAR NOT NULL, 
	files BLOB NOT NULL, 
	refused_digest VARCHAR, 
	address VARCHAR NOT NULL, 
	CONSTRAINT departments_key PRIMARY KEY ("key")
);
INSERT INTO "departments" VALUES('ward','Ward','/var/lib/radshift/ward','eceaea1d6831334c90981f978b86463eb3f718e3c94f489effa05d0fed3f4bab',X'504B0304140000000800CC1C955D995309A35D010000E10200000F0000006465706172746D656E742E746F6D6CB5924D4FE3301086EFFE152373ADA02D8745200EE54B70608BB870A87A18924963117BC2D8A6647FFD8ED38A45CB15A4C8F6EBF1CCFB78E20358404D3D4AF21412448F5D0714386F5A480C421839003E734E87B00CDD008B8080A1864B142CF11A3C7ACF1B411FCFE0BA73E02244AD4887A661F198E01C6626A0275DD82794DA9AE43CFDE130EE2C3C89ABF0E8B2D571C3D698D5AACE6958AF3F927E53160DD43844952BEB39D809D894A94C5BAA47D5E63235E2ECDAC4A457D2B3D393D3E9543F438AAC1CBFF6F2ABC705D7C30F5BDC97467D8BC77C2F855EB313DA95BBDFFF87BE1D3455ED2577F4C9FE81B8EF08B62C2FB06D4908524B03F4420D89352F6EAC6D779A4245D654DC651F76E51F3EF66156083FE9F97FFA58FD2B8E694C9C4D603E81E3B561B593AD8B0566A6FDF94AB86C1A5751FCC712E8ADA0F53BF242718BFAFEEE1217C7A54781471A3443D515BDC1238E81F20A6FF8BD74E12F504B0304140000000800CC1C955D4E6BEEA4B40000004B0100000900000073746166662E637376758F516A02311884DF738A1C60106D2FA0B61685AA656FF07733BA8124FF1277C5F5F44DD93EE842DF66E0E31BE62091D844F1019506622F31EA394BDB0CF8CA3C3133D5B48BC7F2F2585ECD5692D85DA7684A58F226B10D9C693EA36E3C4F980330C728D9561C788196F81FF6CEABAD44E1787D421CDBBE1B466655E6AADEDF319DC30207F659C713306B267B74C437D33337C75ADD50546F92C57EFAE4509734958D1A984DF0F6436F60F053CFDFE0AFCEFC00504B01021403140000000800CC1C955D995309A35D010000E10200000F00000000000000000000008001000000006465706172746D656E742E746F6D6C504B01021403140000000800CC1C955D4E6BEEA4B40000004B01000009000000000000000000000080018A01000073746166662E637376504B0506000000000200020074000000650200000000',NULL,'http://127.0.0.1:33881');
CREATE TABLE jobs (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	department VARCHAR NOT NULL, 
	lane VARCHAR NOT NULL, 
	kind VARCHAR NOT NULL, 
	subject VARCHAR NOT NULL, 
	payload JSON NOT NULL, 
	attempts INTEGER NOT NULL, 
	stop BOOLEAN NOT NULL, 
	created_at DATETIME NOT NULL, 
	CONSTRAINT jobs_department FOREIGN KEY(department) REFERENCES departments ("key")
);
INSERT INTO "jobs" VALUES(4,'ward','advice','ExplainWish','ExplainWish(asker=5, day=datetime.date(2027, 1, 19))','{"asker": 5, "day": "2027-01-19"}',0,0,'2027-01-11 12:00:00.000000');
INSERT INTO "jobs" VALUES(6,'ward','advice','FindWaysOut','FindWaysOut(proposal=3)','{"proposal": 3}',0,0,'2027-01-11 12:00:00.000000');
CREATE TABLE links (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	department VARCHAR NOT NULL, 
	token VARCHAR NOT NULL, 
	kind VARCHAR NOT NULL, 
	person_id INTEGER, 
	CONSTRAINT links_one_token UNIQUE (token), 
	CONSTRAINT links_department FOREIGN KEY(department) REFERENCES departments ("key"), 
	CONSTRAINT links_person_id FOREIGN KEY(person_id) REFERENCES people (id)
);
INSERT INTO "links" VALUES(1,'ward','USfDUc8HEZLs3DxTg0_qKcTBaMdreqeS','schedule',NULL);
INSERT INTO "links" VALUES(2,'ward','hzSVMsCWWuEgqLtnwSzsIotb3HDu9ilv','review',NULL);
CREATE TABLE marks (
	department VARCHAR NOT NULL, 
	name VARCHAR NOT NULL, 
	CONSTRAINT marks_key PRIMARY KEY (department, name), 
	CONSTRAINT marks_department FOREIGN KEY(department) REFERENCES departments ("key")
);
INSERT INTO "marks" VALUES('ward','plan 2027-01-11');
INSERT INTO "marks" VALUES('ward','tidy 2027-01-11');
CREATE TABLE moves (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	department VARCHAR NOT NULL, 
	version_id INTEGER NOT NULL, 
	person_id INTEGER NOT NULL, 
	first DATE NOT NULL, 
	last DATE NOT NULL, 
	imposed BOOLEAN NOT NULL, 
	confirmed_at DATETIME, 
	chase_at DATETIME, 
	CONSTRAINT moves_department FOREIGN KEY(department) REFERENCES departments ("key"), 
	CONSTRAINT moves_version_id FOREIGN KEY(version_id) REFERENCES versions (id), 
	CONSTRAINT moves_person_id FOREIGN KEY(person_id) REFERENCES people (id)
);
CREATE TABLE offers (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	department VARCHAR NOT NULL, 
	day DATE NOT NULL, 
	duty VARCHAR NOT NULL, 
	offered_by INTEGER NOT NULL, 
	trades JSON NOT NULL, 
	state VARCHAR NOT NULL, 
	CONSTRAINT offers_department FOREIGN KEY(department) REFERENCES departments ("key"), 
	CONSTRAINT offers_offered_by FOREIGN KEY(offered_by) REFERENCES people (id)
);
CREATE TABLE outbox (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	department VARCHAR NOT NULL, 
	"key" VARCHAR NOT NULL, 
	recipient VARCHAR NOT NULL, 
	topic VARCHAR, 
	message JSON NOT NULL, 
	replaces_id INTEGER, 
	home_of INTEGER, 
	attachment VARCHAR, 
	state VARCHAR NOT NULL, 
	tried BOOLEAN NOT NULL, 
	channel VARCHAR, 
	ts VARCHAR, 
	error VARCHAR, 
	created_at DATETIME NOT NULL, 
	CONSTRAINT outbox_department FOREIGN KEY(department) REFERENCES departments ("key"), 
	CONSTRAINT outbox_home_of FOREIGN KEY(home_of) REFERENCES people (id)
);
INSERT INTO "outbox" VALUES(1,'ward','8cb87bc9146843019ba4f7811309bd78','ben@example.org',NULL,'{"blocks": []}',NULL,5,NULL,'sent',1,NULL,NULL,NULL,'2027-01-11 12:00:00.000000');
INSERT INTO "outbox" VALUES(2,'ward','f2de4951101b4ddd9b614e56d64e92c9','ben@example.org',NULL,'{"blocks": [{"block_id": "ward/0", "type": "section", "text": {"type": "mrkdwn", "text": "Noted: a wish to avoid work, Tue Jan 19. The plan will meet it if it can.", "verbatim": true}}, {"block_id": "ward/1", "type": "actions", "elements": [{"type": "button", "action_id": "WithdrawRequest/0", "text": {"type": "plain_text", "text": "Withdraw", "emoji": false}, "value": "{\"request\":1}"}]}]}',NULL,NULL,NULL,'sent',1,'D00000005','1797824304.000012',NULL,'2027-01-11 12:00:00.000000');
INSERT INTO "outbox" VALUES(3,'ward','4a752c38a5844895b249f70abeb301bb','hana@example.org',NULL,'{"blocks": [{"block_id": "ward/0", "type": "section", "text": {"type": "mrkdwn", "text": "*Proposed schedule, Mon Jan 18 to Sun Jan 24*", "verbatim": true}}, {"block_id": "ward/1", "type": "section", "text": {"type": "mrkdwn", "text": "Everything is covered.", "verbatim": true}}, {"block_id": "ward/2", "type": "section", "text": {"type": "mrkdwn", "text": "*Soft rules not kept*\n\u2022 Wishes: Ben Ode asked to avoid work on Tue Jan 19. Cost 1.", "verbatim": true}}, {"block_id": "ward/3", "type": "section", "text": {"type": "mrkdwn", "text": "*Weak points*\n\u2022 Mon Jan 18: nobody can replace Body, Mammo and Neuro.\n\u2022 Tue Jan 19: nobody can replace Body, Mammo and Neuro.\n\u2022 Wed Jan 20: nobody can replace Body, Mammo and Neuro.\n\u2022 Thu Jan 21: nobody can replace Body, Mammo and Neuro.\n\u2022 Fri Jan 22: nobody can replace Body, Mammo and Neuro.", "verbatim": true}}, {"block_id": "ward/4", "type": "context", "elements": [{"type": "mrkdwn", "text": "Proven optimal.", "verbatim": true}]}, {"block_id": "ward/5", "type": "section", "text": {"type": "mrkdwn", "text": "<http://127.0.0.1:33881/review/hzSVMsCWWuEgqLtnwSzsIotb3HDu9ilv/1|See the whole schedule>", "verbatim": true}}, {"block_id": "ward/6", "type": "actions", "elements": [{"type": "button", "action_id": "Approve/0", "text": {"type": "plain_text", "text": "Approve", "emoji": false}, "value": "{\"proposal\":1}", "style": "primary"}, {"type": "button", "action_id": "Reject/1", "text": {"type": "plain_text", "text": "Reject", "emoji": false}, "value": "{\"proposal\":1}"}, {"type": "button", "action_id": "AnotherOption/2", "text": {"type": "plain_text", "text": "Another option", "emoji": false}, "value": "{\"proposal\":1}"}]}]}',NULL,NULL,'proposal 1','sent',1,'D00000001','1797824308.000013',NULL,'2027-01-11 12:00:00.000000');
INSERT INTO "outbox" VALUES(4,'ward','217f77061ad24dafa9436112443657ad','omar@example.org',NULL,'{"blocks": [{"block_id": "ward/0", "type": "section", "text": {"type": "mrkdwn", "text": "*Proposed schedule, Mon Jan 18 to Sun Jan 24*", "verbatim": true}}, {"block_id": "ward/1", "type": "section", "text": {"type": "mrkdwn", "text": "Everything is covered.", "verbatim": true}}, {"block_id": "ward/2", "type": "section", "text": {"type": "mrkdwn", "text": "*Soft rules not kept*\n\u2022 Wishes: Ben Ode asked to avoid work on Tue Jan 19. Cost 1.", "verbatim": true}}, {"block_id": "ward/3", "type": "section", "text": {"type": "mrkdwn", "text": "*Weak points*\n\u2022 Mon Jan 18: nobody can replace Body, Mammo and Neuro.\n\u2022 Tue Jan 19: nobody can replace Body, Mammo and Neuro.\n\u2022 Wed Jan 20: nobody can replace Body, Mammo and Neuro.\n\u2022 Thu Jan 21: nobody can replace Body, Mammo and Neuro.\n\u2022 Fri Jan 22: nobody can replace Body, Mammo and Neuro.", "verbatim": true}}, {"block_id": "ward/4", "type": "context", "elements": [{"type": "mrkdwn", "text": "Proven optimal.", "verbatim": true}]}, {"block_id": "ward/5", "type": "section", "text": {"type": "mrkdwn", "text": "<http://127.0.0.1:33881/review/hzSVMsCWWuEgqLtnwSzsIotb3HDu9ilv/1|See the whole schedule>", "verbatim": true}}, {"block_id": "ward/6", "type": "actions", "elements": [{"type": "button", "action_id": "Approve/0", "text": {"type": "plain_text", "text": "Approve", "emoji": false}, "value": "{\"proposal\":1}", "style": "primary"}, {"type": "button", "action_id": "Reject/1", "text": {"type": "plain_text", "text": "Reject", "emoji": false}, "value": "{\"proposal\":1}"}, {"type": "button", "action_id": "AnotherOption/2", "text": {"type": "plain_text", "text": "Another option", "emoji": false}, "value": "{\"proposal\":1}"}]}]}',NULL,NULL,'proposal 1','sent',1,'D00000002','1797824308.000016',NULL,'2027-01-11 12:00:00.000000');
INSERT INTO "outbox" VALUES(5,'ward','1761a23868d5459c8a7c975f29e9dcac','hana@example.org',NULL,'{"blocks": [{"block_id": "ward/0", "type": "section", "text": {"type": "mrkdwn", "text": "*Proposed schedule, Mon Jan 18 to Sun Jan 24*\nApproved by Hana Ito.", "verbatim": true}}]}',3,NULL,NULL,'sent',1,'D00000001','1797824308.000013',NULL,'2027-01-11 12:00:00.000000');
INSERT INTO "outbox" VALUES(6,'ward','ea393569649d4bcd912cd84fb61f6f71','omar@example.org',NULL,'{"blocks": [{"block_id": "ward/0", "type": "section", "text": {"type": "mrkdwn", "text": "*Proposed schedule, Mon Jan 18 to Sun Jan 24*\nApproved by Hana Ito.", "verbatim": true}}]}',4,NULL,NULL,'sent',1,'D00000002','1797824308.000016',NULL,'2027-01-11 12:00:00.000000');
INSERT INTO "outbox" VALUES(7,'ward','9482e9c0b2374914b8b4a280dffff926','#radiology',NULL,'{"blocks": [{"block_id": "ward/0", "type": "section", "text": {"type": "mrkdwn", "text": "*The schedule for Mon Jan 18 to Sun Jan 24 is published*", "verbatim": true}}, {"block_id": "ward/1", "type": "section", "text": {"type": "mrkdwn", "text": "<http://127.0.0.1:33881/schedule/USfDUc8HEZLs3DxTg0_qKcTBaMdreqeS?day=2027-01-18|Open the schedule>", "verbatim": true}}, {"block_id": "ward/2", "type": "context", "elements": [{"type": "mrkdwn", "text": "Version 1. Approved by Hana Ito.", "verbatim": true}]}]}',NULL,NULL,'version 2','sent',1,'C00000008','1797824308.000020',NULL,'2027-01-11 12:00:00.000000');
INSERT INTO "outbox" VALUES(8,'ward','f1e04984f015419f85f0581c64779566','ben@example.org',NULL,'{"blocks": [{"block_id": "ward/0", "type": "section", "text": {"type": "mrkdwn", "text": "*The new schedule does not meet every wish of yours*", "verbatim": true}}, {"block_id": "ward/1", "type": "section", "text": {"type": "mrkdwn", "text": "Ben Ode asked to avoid work on Tue Jan 19.", "verbatim": true}, "accessory": {"type": "button", "action_id": "WhyNotWish/0", "text": {"type": "plain_text", "text": "Why not?", "emoji": false}, "value": "{\"day\":\"2027-01-19\"}"}}]}',NULL,NULL,NULL,'sent',1,'D00000005','1797824308.000019',NULL,'2027-01-11 12:00:00.000000');
INSERT INTO "outbox" VALUES(9,'ward','8e813d1d6392430294f7c13f46850324','hana@example.org','proposals 2','{"blocks": [{"block_id": "ward/0", "type": "section", "text": {"type": "mrkdwn", "text": "*Proposed repair, Tue Jan 12*", "verbatim": true}}, {"block_id": "ward/1", "type": "section", "text": {"type": "mrkdwn", "text": "\u2022 Ana Ruiz is out Tue Jan 12 (Neuro)", "verbatim": true}}, {"block_id": "ward/2", "type": "section", "text": {"type": "mrkdwn", "text": "Nobody is moved.", "verbatim": true}}, {"block_id": "ward/3", "type": "section", "text": {"type": "mrkdwn", "text": "*Uncovered*\n\u2022 Tue Jan 12 \u00b7 Neuro: Ben Ode or Cara Lind could double up", "verbatim": true}}, {"block_id": "ward/4", "type": "context", "elements": [{"type": "mrkdwn", "text": "Proven the smallest repair.", "verbatim": true}]}, {"block_id": "ward/5", "type": "section", "text": {"type": "mrkdwn", "text": "<http://127.0.0.1:33881/review/hzSVMsCWWuEgqLtnwSzsIotb3HDu9ilv/2|See the whole schedule>", "verbatim": true}}, {"block_id": "ward/6", "type": "actions", "elements": [{"type": "button", "action_id": "Approve/0", "text": {"type": "plain_text", "text": "Approve", "emoji": false}, "value": "{\"proposal\":2}", "style": "primary"}, {"type": "button", "action_id": "Reject/1", "text": {"type": "plain_text", "text": "Reject", "emoji": false}, "value": "{\"proposal\":2}"}, {"type": "button", "action_id": "AnotherOption/2", "text": {"type": "plain_text", "text": "Another option", "emoji": false}, "value": "{\"proposal\":2}"}]}]}',NULL,NULL,NULL,'sent',1,'D00000001','1797824308.000024',NULL,'2027-01-11 12:00:00.000000');
INSERT INTO "outbox" VALUES(10,'ward','46eb6c7522e544c79098634deb778c0f','omar@example.org','proposals 2','{"blocks": [{"block_id": "ward/0", "type": "section", "text": {"type": "mrkdwn", "text": "*Proposed repair, Tue Jan 12*", "verbatim": true}}, {"block_id": "ward/1", "type": "section", "text": {"type": "mrkdwn", "text": "\u2022 Ana Ruiz is out Tue Jan 12 (Neuro)", "verbatim": true}}, {"block_id": "ward/2", "type": "section", "text": {"type": "mrkdwn", "text": "Nobody is moved.", "verbatim": true}}, {"block_id": "ward/3", "type": "section", "text": {"type": "mrkdwn", "text": "*Uncovered*\n\u2022 Tue Jan 12 \u00b7 Neuro: Ben Ode or Cara Lind could double up", "verbatim": true}}, {"block_id": "ward/4", "type": "context", "elements": [{"type": "mrkdwn", "text": "Proven the smallest repair.", "verbatim": true}]}, {"block_id": "ward/5", "type": "section", "text": {"type": "mrkdwn", "text": "<http://127.0.0.1:33881/review/hzSVMsCWWuEgqLtnwSzsIotb3HDu9ilv/2|See the whole schedule>", "verbatim": true}}, {"block_id": "ward/6", "type": "actions", "elements": [{"type": "button", "action_id": "Approve/0", "text": {"type": "plain_text", "text": "Approve", "emoji": false}, "value": "{\"proposal\":2}", "style": "primary"}, {"type": "button", "action_id": "Reject/1", "text": {"type": "plain_text", "text": "Reject", "emoji": false}, "value": "{\"proposal\":2}"}, {"type": "button", "action_id": "AnotherOption/2", "text": {"type": "plain_text", "text": "Another option", "emoji": false}, "value": "{\"proposal\":2}"}]}]}',NULL,NULL,NULL,'sent',1,'D00000002','1797824308.000025',NULL,'2027-01-11 12:00:00.000000');
INSERT INTO "outbox" VALUES(11,'ward','805e87997e0b4772b5c7e2fb520c886f','hana@example.org',NULL,'{"blocks": [{"block_id": "ward/0", "type": "section", "text": {"type": "mrkdwn", "text": "*Proposed repair, Tue Jan 12*", "verbatim": true}}, {"block_id": "ward/1", "type": "section", "text": {"type": "mrkdwn", "text": "\u2022 Ana Ruiz is out Tue Jan 12 (Neuro)", "verbatim": true}}, {"block_id": "ward/2", "type": "section", "text": {"type": "mrkdwn", "text": "Nobody is moved.", "verbatim": true}}, {"block_id": "ward/3", "type": "section", "text": {"type": "mrkdwn", "text": "*Uncovered*\n\u2022 Tue Jan 12 \u00b7 Neuro: Ben Ode or Cara Lind could double up", "verbatim": true}}, {"block_id": "ward/4", "type": "context", "elements": [{"type": "mrkdwn", "text": "Proven the smallest repair.", "verbatim": true}]}, {"block_id": "ward/5", "type": "section", "text": {"type": "mrkdwn", "text": "<http://127.0.0.1:33881/review/hzSVMsCWWuEgqLtnwSzsIotb3HDu9ilv/2|See the whole schedule>", "verbatim": true}}, {"block_id": "ward/6", "type": "actions", "elements": [{"type": "button", "action_id": "Approve/0", "text": {"type": "plain_text", "text": "Approve", "emoji": false}, "value": "{\"proposal\":2}", "style": "primary"}, {"type": "button", "action_id": "Reject/1", "text": {"type": "plain_text", "text": "Reject", "emoji": false}, "value": "{\"proposal\":2}"}, {"type": "button", "action_id": "AnotherOption/2", "text": {"type": "plain_text", "text": "Another option", "emoji": false}, "value": "{\"proposal\":2}"}]}, {"block_id": "ward/7", "type": "section", "text": {"type": "mrkdwn", "text": "*Ways out*", "verbatim": true}}, {"block_id": "ward/8", "type": "section", "text": {"type": "mrkdwn", "text": "Double up: Ben Ode takes Neuro as well as Body on Tue Jan 12 (1 move, everything covered).", "verbatim": true}, "accessory": {"type": "button", "action_id": "TakeWayOut/0", "text": {"type": "plain_text", "text": "Double up", "emoji": false}, "value": "{\"proposal\":2,\"way\":0}"}}, {"block_id": "ward/9", "type": "section", "text": {"type": "mrkdwn", "text": "Bend \"Offices\" (1 move, everything covered): Eli Fox has Neuro on Tue Jan 12.", "verbatim": true}, "accessory": {"type": "button", "action_id": "TakeWayOut/0", "text": {"type": "plain_text", "text": "Bend \"Offices\"", "emoji": false}, "value": "{\"proposal\":2,\"way\":1}"}}]}',9,NULL,NULL,'sent',1,'D00000001','1797824308.000024',NULL,'2027-01-11 12:00:00.000000');
INSERT INTO "outbox" VALUES(12,'ward','e8bb4052ad694076a485bf6297095672','omar@example.org',NULL,'{"blocks": [{"block_id": "ward/0", "type": "section", "text": {"type": "mrkdwn", "text": "*Proposed repair, Tue Jan 12*", "verbatim": true}}, {"block_id": "ward/1", "type": "section", "text": {"type": "mrkdwn", "text": "\u2022 Ana Ruiz is out Tue Jan 12 (Neuro)", "verbatim": true}}, {"block_id": "ward/2", "type": "section", "text": {"type": "mrkdwn", "text": "Nobody is moved.", "verbatim": true}}, {"block_id": "ward/3", "type": "section", "text": {"type": "mrkdwn", "text": "*Uncovered*\n\u2022 Tue Jan 12 \u00b7 Neuro: Ben Ode or Cara Lind could double up", "verbatim": true}}, {"block_id": "ward/4", "type": "context", "elements": [{"type": "mrkdwn", "text": "Proven the smallest repair.", "verbatim": true}]}, {"block_id": "ward/5", "type": "section", "text": {"type": "mrkdwn", "text": "<http://127.0.0.1:33881/review/hzSVMsCWWuEgqLtnwSzsIotb3HDu9ilv/2|See the whole schedule>", "verbatim": true}}, {"block_id": "ward/6", "type": "actions", "elements": [{"type": "button", "action_id": "Approve/0", "text": {"type": "plain_text", "text": "Approve", "emoji": false}, "value": "{\"proposal\":2}", "style": "primary"}, {"type": "button", "action_id": "Reject/1", "text": {"type": "plain_text", "text": "Reject", "emoji": false}, "value": "{\"proposal\":2}"}, {"type": "button", "action_id": "AnotherOption/2", "text": {"type": "plain_text", "text": "Another option", "emoji": false}, "value": "{\"proposal\":2}"}]}, {"block_id": "ward/7", "type": "section", "text": {"type": "mrkdwn", "text": "*Ways out*", "verbatim": true}}, {"block_id": "ward/8", "type": "section", "text": {"type": "mrkdwn", "text": "Double up: Ben Ode takes Neuro as well as Body on Tue Jan 12 (1 move, everything covered).", "verbatim": true}, "accessory": {"type": "button", "action_id": "TakeWayOut/0", "text": {"type": "plain_text", "text": "Double up", "emoji": false}, "value": "{\"proposal\":2,\"way\":0}"}}, {"block_id": "ward/9", "type": "section", "text": {"type": "mrkdwn", "text": "Bend \"Offices\" (1 move, everything covered): Eli Fox has Neuro on Tue Jan 12.", "verbatim": true}, "accessory": {"type": "button", "action_id": "TakeWayOut/0", "text": {"type": "plain_text", "text": "Bend \"Offices\"", "emoji": false}, "value": "{\"proposal\":2,\"way\":1}"}}]}',10,NULL,NULL,'sent',1,'D00000002','1797824308.000025',NULL,'2027-01-11 12:00:00.000000');
INSERT INTO "outbox" VALUES(13,'ward','24296615eac44f8ba4aa5f2ee0b3f3bf','hana@example.org','proposals 3','{"blocks": [{"block_id": "ward/0", "type": "section", "text": {"type": "mrkdwn", "text": "*Proposed repair, Wed Jan 20*", "verbatim": true}}, {"block_id": "ward/1", "type": "section", "text": {"type": "mrkdwn", "text": "\u2022 Ben Ode is out Wed Jan 20 (Body)", "verbatim": true}}, {"block_id": "ward/2", "type": "section", "text": {"type": "mrkdwn", "text": "Nobody is moved.", "verbatim": true}}, {"block_id": "ward/3", "type": "section", "text": {"type": "mrkdwn", "text": "*Uncovered*\n\u2022 Wed Jan 20 \u00b7 Body: Ana Ruiz or Cara Lind could double up", "verbatim": true}}, {"block_id": "ward/4", "type": "context", "elements": [{"type": "mrkdwn", "text": "Proven the smallest repair.", "verbatim": true}]}, {"block_id": "ward/5", "type": "section", "text": {"type": "mrkdwn", "text": "<http://127.0.0.1:33881/review/hzSVMsCWWuEgqLtnwSzsIotb3HDu9ilv/3|See the whole schedule>", "verbatim": true}}, {"block_id": "ward/6", "type": "actions", "elements": [{"type": "button", "action_id": "Approve/0", "text": {"type": "plain_text", "text": "Approve", "emoji": false}, "value": "{\"proposal\":3}", "style": "primary"}, {"type": "button", "action_id": "Reject/1", "text": {"type": "plain_text", "text": "Reject", "emoji": false}, "value": "{\"proposal\":3}"}, {"type": "button", "action_id": "AnotherOption/2", "text": {"type": "plain_text", "text": "Another option", "emoji": false}, "value": "{\"proposal\":3}"}]}]}',NULL,NULL,NULL,'sent',1,'D00000001','1797824310.000028',NULL,'2027-01-11 12:00:00.000000');
INSERT INTO "outbox" VALUES(14,'ward','301e8d92acd049388577835e00f5495b','omar@example.org','proposals 3','{"blocks": [{"block_id": "ward/0", "type": "section", "text": {"type": "mrkdwn", "text": "*Proposed repair, Wed Jan 20*", "verbatim": true}}, {"block_id": "ward/1", "type": "section", "text": {"type": "mrkdwn", "text": "\u2022 Ben Ode is out Wed Jan 20 (Body)", "verbatim": true}}, {"block_id": "ward/2", "type": "section", "text": {"type": "mrkdwn", "text": "Nobody is moved.", "verbatim": true}}, {"block_id": "ward/3", "type": "section", "text": {"type": "mrkdwn", "text": "*Uncovered*\n\u2022 Wed Jan 20 \u00b7 Body: Ana Ruiz or Cara Lind could double up", "verbatim": true}}, {"block_id": "ward/4", "type": "context", "elements": [{"type": "mrkdwn", "text": "Proven the smallest repair.", "verbatim": true}]}, {"block_id": "ward/5", "type": "section", "text": {"type": "mrkdwn", "text": "<http://127.0.0.1:33881/review/hzSVMsCWWuEgqLtnwSzsIotb3HDu9ilv/3|See the whole schedule>", "verbatim": true}}, {"block_id": "ward/6", "type": "actions", "elements": [{"type": "button", "action_id": "Approve/0", "text": {"type": "plain_text", "text": "Approve", "emoji": false}, "value": "{\"proposal\":3}", "style": "primary"}, {"type": "button", "action_id": "Reject/1", "text": {"type": "plain_text", "text": "Reject", "emoji": false}, "value": "{\"proposal\":3}"}, {"type": "button", "action_id": "AnotherOption/2", "text": {"type": "plain_text", "text": "Another option", "emoji": false}, "value": "{\"proposal\":3}"}]}]}',NULL,NULL,NULL,'sent',1,'D00000002','1797824310.000029',NULL,'2027-01-11 12:00:00.000000');
CREATE TABLE people (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	department VARCHAR NOT NULL, 
	name VARCHAR NOT NULL, 
	email VARCHAR NOT NULL, 
	slack_id VARCHAR NOT NULL, 
	role VARCHAR NOT NULL, 
	active BOOLEAN NOT NULL, 
	preferences JSON NOT NULL, 
	CONSTRAINT people_department FOREIGN KEY(department) REFERENCES departments ("key")
);
INSERT INTO "people" VALUES(1,'ward','Hana Ito','hana@example.org','','chief',1,'{}');
INSERT INTO "people" VALUES(2,'ward','Omar Reyes','omar@example.org','','chief',1,'{}');
INSERT INTO "people" VALUES(3,'ward','Dev Rao','dev@example.org','','deputy',1,'{}');
INSERT INTO "people" VALUES(4,'ward','Ana Ruiz','ana@example.org','','',1,'{}');
INSERT INTO "people" VALUES(5,'ward','Ben Ode','ben@example.org','','',1,'{}');
INSERT INTO "people" VALUES(6,'ward','Cara Lind','cara@example.org','','',1,'{}');
INSERT INTO "people" VALUES(7,'ward','Eli Fox','eli@example.org','','',1,'{}');
CREATE TABLE periods (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	department VARCHAR NOT NULL, 
	start DATE NOT NULL, 
	"end" DATE NOT NULL, 
	version_id INTEGER NOT NULL, 
	CONSTRAINT periods_department FOREIGN KEY(department) REFERENCES departments ("key"), 
	CONSTRAINT periods_version_id FOREIGN KEY(version_id) REFERENCES versions (id)
);
INSERT INTO "periods" VALUES(1,'ward','2027-01-11','2027-01-15',1);
INSERT INTO "periods" VALUES(2,'ward','2027-01-18','2027-01-24',2);
CREATE TABLE proposals (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	department VARCHAR NOT NULL, 
	kind VARCHAR NOT NULL, 
	start DATE NOT NULL, 
	"end" DATE NOT NULL, 
	base_id INTEGER, 
	inputs VARCHAR NOT NULL, 
	ask JSON NOT NULL, 
	content BLOB NOT NULL, 
	summary JSON NOT NULL, 
	state VARCHAR NOT NULL, 
	outcome VARCHAR NOT NULL, 
	created_at DATETIME NOT NULL, 
	needed_by DATETIME NOT NULL, 
	chased INTEGER NOT NULL, 
	chased_at DATETIME NOT NULL, 
	CONSTRAINT proposals_department FOREIGN KEY(department) REFERENCES departments ("key"), 
	CONSTRAINT proposals_base_id FOREIGN KEY(base_id) REFERENCES versions (id)
);
INSERT INTO "proposals" VALUES(1,'ward','plan','2027-01-18','2027-01-24',NULL,'6e464fc1f46eb64e07c7e820c72c6da5f3b9530574a2d3ae6f81532bc3df43e7','{"kind": "plan", "start": "2027-01-18", "end": "2027-01-24", "author": 1}',X'789C55CF3D0EC3200C86E1BB78762430F44719BBB7174019908222068884E95045BD7B69BBD8DBF75ACFE203B8C7D661063274998C9DEC1510525DC589FC3845E6BCD5926A6798433008B77D7D019E16FCC63D96B2039EFFF548CF36CA8FB2125A05AD82242129480A3A099D824E412FA157D00BB82094CC9CC6CB61ECADE5DF7A7F001A0E4F09','{"kind": "plan", "start": "2027-01-18", "end": "2027-01-24", "soft": ["Wishes: Ben Ode asked to avoid work on Tue Jan 19. Cost 1."], "wishes": [["Ben Ode", "2027-01-19", "Ben Ode asked to avoid work on Tue Jan 19."]], "weak_points": ["Mon Jan 18: nobody can replace Body, Mammo and Neuro.", "Tue Jan 19: nobody can replace Body, Mammo and Neuro.", "Wed Jan 20: nobody can replace Body, Mammo and Neuro.", "Thu Jan 21: nobody can replace Body, Mammo and Neuro.", "Fri Jan 22: nobody can replace Body, Mammo and Neuro."], "verdict": "Proven optimal.", "status": "optimal"}','approved','Approved by Hana Ito.','2027-01-11 12:00:00.000000','2027-01-18 13:00:00.000000',0,'2027-01-11 12:00:00.000000');
INSERT INTO "proposals" VALUES(2,'ward','repair','2027-01-11','2027-01-15',1,'7f98724d3650cc6cc6f93699ce6df56c1569ad8476c9591d2a83b4569de13801','{"kind": "repair", "start": "2027-01-11", "end": "2027-01-15"}',X'789C5DCF310A03211005D0BB4C3D0B8EBA096C993EB9C06221288B852E38A60821778F92664CF9FF7F0CCC1BB8F9DA6003ADF47551B41001422C41566BAF3C733A4A8EA5316CFBAE106E677801AE0E47B8FB9C4FC0CB2F3DE2B3F6647B220969825A4EFA7F12378C846682668256423B412BA043C8893986F109CDC351D3A8DDE70BC4B14ED6','{"kind": "repair", "start": "2027-01-11", "end": "2027-01-15", "out": [{"name": "Ana Ruiz", "first": "2027-01-12", "last": "2027-01-12"}], "lost": [["2027-01-12", "Neuro", "Ana Ruiz"]], "gaps": [["2027-01-12", "Neuro", 1, ["Ben Ode", "Cara Lind"]]], "ways_out": [["Double up", "Double up: Ben Ode takes Neuro as well as Body on Tue Jan 12 (1 move, everything covered).", [], [["2027-01-12", "Neuro", "Ben Ode"]], []], ["Bend \"Offices\"", "Bend \"Offices\" (1 move, everything covered): Eli Fox has Neuro on Tue Jan 12.", ["Offices"], [], []]], "verdict": "Proven the smallest repair.", "status": "optimal"}','open','','2027-01-11 12:00:00.000000','2027-01-12 14:00:00.000000',0,'2027-01-11 12:00:00.000000');
INSERT INTO "proposals" VALUES(3,'ward','repair','2027-01-18','2027-01-24',2,'c2f8f4856add4b085c64b98f051f9e50d7d6a0dec7d0a2076e205d747b19809b','{"kind": "repair", "start": "2027-01-18", "end": "2027-01-24"}',X'789C558FBD0A03210C80DF25730E34DA1F6EECDEBEC0E1202887831E183B94D277AFD2A166FCBE7C09E40DDC7C6DB00229BA2C4A2FFA0A08B1844991EDCA33A7BDE4581AC3BA6D0AE1768417E0C9E180BBCFF9003CFFE8119FB593EDA4E7508B508B90C48CC4CCCC478C088D08ED1C5A11DA2974083931C7305EA1FF4EF77B4DC3BACF17E5B34EDD','{"kind": "repair", "start": "2027-01-18", "end": "2027-01-24", "out": [{"name": "Ben Ode", "first": "2027-01-20", "last": "2027-01-20"}], "lost": [["2027-01-20", "Body", "Ben Ode"]], "gaps": [["2027-01-20", "Body", 1, ["Ana Ruiz", "Cara Lind"]]], "verdict": "Proven the smallest repair.", "status": "optimal"}','open','','2027-01-11 12:00:00.000000','2027-01-20 14:00:00.000000',0,'2027-01-11 12:00:00.000000');
CREATE TABLE requests (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	department VARCHAR NOT NULL, 
	person_id INTEGER NOT NULL, 
	kind VARCHAR NOT NULL, 
	first DATE NOT NULL, 
	last DATE NOT NULL, 
	duty VARCHAR NOT NULL, 
	state VARCHAR NOT NULL, 
	CONSTRAINT requests_department FOREIGN KEY(department) REFERENCES departments ("key"), 
	CONSTRAINT requests_person_id FOREIGN KEY(person_id) REFERENCES people (id)
);
INSERT INTO "requests" VALUES(1,'ward',5,'avoid','2027-01-19','2027-01-19','','granted');
CREATE TABLE swaps (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	department VARCHAR NOT NULL, 
	asker_id INTEGER NOT NULL, 
	colleague_id INTEGER NOT NULL, 
	day DATE NOT NULL, 
	trade JSON NOT NULL, 
	state VARCHAR NOT NULL, 
	CONSTRAINT swaps_department FOREIGN KEY(department) REFERENCES departments ("key"), 
	CONSTRAINT swaps_asker_id FOREIGN KEY(asker_id) REFERENCES people (id), 
	CONSTRAINT swaps_colleague_id FOREIGN KEY(colleague_id) REFERENCES people (id)
);
CREATE TABLE uploads (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	department VARCHAR NOT NULL, 
	filename VARCHAR NOT NULL, 
	content BLOB NOT NULL, 
	digest VARCHAR NOT NULL, 
	created_at DATETIME NOT NULL, 
	CONSTRAINT uploads_department FOREIGN KEY(department) REFERENCES departments ("key")
);
CREATE TABLE versions (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	department VARCHAR NOT NULL, 
	start DATE NOT NULL, 
	"end" DATE NOT NULL, 
	number INTEGER NOT NULL, 
	content BLOB NOT NULL, 
	proposal_id INTEGER, 
	published_at DATETIME NOT NULL, 
	CONSTRAINT versions_one_proposal_id UNIQUE (proposal_id), 
	CONSTRAINT versions_department FOREIGN KEY(department) REFERENCES departments ("key")
);
INSERT INTO "versions" VALUES(1,'ward','2027-01-11','2027-01-15',1,X'789C55CF310AC3300C85E1BB6856C0B29D1632766F2F6032186282073B60B94329B97BDD7691B6F78B6FD11BB8C7D661016BEC753234110142AA9B3CCDE31499F35E4BAA9D6109C120DC8EED0538AFF88D7B2CE500BCFCEB919E6D941F45129282A4A095D02A681574123A059D825E42AFA01770452899398D97C3D87BCBBF757E0012CE4F02',NULL,'2027-01-11 12:00:00.000000');
INSERT INTO "versions" VALUES(2,'ward','2027-01-18','2027-01-24',1,X'789C55CF3D0EC3200C86E1BB78762430F44719BBB7174019908222068884E95045BD7B69BBD8DBF75ACFE203B8C7D661063274998C9DEC1510525DC589FC3845E6BCD5926A6798433008B77D7D019E16FCC63D96B2039EFFF548CF36CA8FB2125A05AD82242129480A3A099D824E412FA157D00BB82094CC9CC6CB61ECADE5DF7A7F001A0E4F09',1,'2027-01-11 12:00:00.000000');
CREATE INDEX audit_by_department ON audit (department);
CREATE INDEX closures_by_department_last ON closures (department, last);
CREATE INDEX people_by_department ON people (department);
CREATE INDEX people_by_email ON people (email);
CREATE INDEX people_by_slack_id ON people (slack_id);
CREATE UNIQUE INDEX versions_by_department_start_number ON versions (department, start, number);
CREATE INDEX absences_by_department_last ON absences (department, last);
CREATE INDEX links_by_department_kind_person_id ON links (department, kind, person_id);
CREATE INDEX moves_by_department_last ON moves (department, last);
CREATE INDEX offers_by_department_state ON offers (department, state);
CREATE INDEX outbox_by_department_topic ON outbox (department, topic);
CREATE INDEX outbox_by_state ON outbox (state);
CREATE UNIQUE INDEX periods_by_department_end ON periods (department, "end");
CREATE INDEX proposals_by_department_state ON proposals (department, state);
CREATE INDEX requests_by_department_last ON requests (department, last);
CREATE INDEX swaps_by_department_state ON swaps (department, state);
DELETE FROM "sqlite_sequence";
INSERT INTO "sqlite_sequence" VALUES('people',7);
INSERT INTO "sqlite_sequence" VALUES('links',2);
INSERT INTO "sqlite_sequence" VALUES('versions',2);
INSERT INTO "sqlite_sequence" VALUES('periods',2);
INSERT INTO "sqlite_sequence" VALUES('audit',5);
INSERT INTO "sqlite_sequence" VALUES('requests',1);
INSERT INTO "sqlite_sequence" VALUES('outbox',14);
INSERT INTO "sqlite_sequence" VALUES('jobs',6);
INSERT INTO "sqlite_sequence" VALUES('proposals',3);
INSERT INTO "sqlite_sequence" VALUES('absences',2);
COMMIT;
